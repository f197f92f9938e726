import type { Detection } from '@shared/api/detect'
import { serialOptions } from '@shared/api/serial'
import { checked } from '@shared/util/checked'
import { searchBaudRates } from '../../../features/detect/baud-search'
import { detectFile } from '../../../features/detect/detect-file'
import { readSavedBoards } from '../../../features/boards/description-files'
import { SerialLink } from '../../../links/serial/serial-link'
import { systemClock } from '../../../system/clock'
import { writeStreamed } from '../../../system/write-file'
import { defaultDataFolder } from '../../../workbench/data-folder'
import { wholeNumber } from '../arguments'
import type { CliCommand } from '../main'
import { print, printJson, refuseOverwrite, say, table, warn } from '../output'

interface Flags {
  readonly port?: string
  readonly baud?: number
  readonly out?: string
  readonly force?: boolean
  readonly json?: boolean
}

function detectPort(path: string, baudRate: number | undefined): Promise<Detection> {
  const line = checked(serialOptions, { path, baudRate }, 'The port')
  say(`Listening to ${path} for up to 10 s. Nothing is sent.`)
  return searchBaudRates((baudRate, handlers) => SerialLink.open({ ...line, baudRate }, handlers), {
    clock: systemClock,
    likelyBaudRate: line.baudRate,
    signal: new AbortController().signal,
    savedBoards: readSavedBoards(defaultDataFolder(), warn),
  })
}

const asJson = ({
  match,
  baudRate,
  reason,
  outcome,
  certain,
  anyBaudRate,
  frameLength,
  alternatives,
  preview,
}: Detection) => ({
  device: match?.name ?? null,
  baudRate,
  reason,
  outcome,
  certain,
  anyBaudRate,
  frameLength,
  settings: match?.settings ?? {},
  alternatives: alternatives.map(({ name }) => name),
  channels: preview.channels.map(({ name }) => name),
})

function asText({ match, baudRate, reason, preview }: Detection): string {
  const settings = Object.entries(match?.settings ?? {}).flatMap(([key, value]) =>
    typeof value === 'object' || value === '' ? [] : `${key}=${String(value)}`,
  )
  const rows = [
    ['Device', match ? `${match.name} (${match.title})` : 'none'],
    ['Settings', settings.join(' ')],
    ['Baud rate', String(baudRate ?? '')],
    ['Channels', preview.channels.map(({ name }) => name).join(', ')],
    ['Reason', reason],
    ...preview.lines.map((line, at) => [at === 0 ? 'Seen' : '', line]),
  ]
  return table(rows.filter(([, value]) => value !== ''))
}

async function saveDescription({ match }: Detection, out: string | undefined): Promise<void> {
  const description = match?.settings.description
  if (out === undefined) {
    if (description)
      say('To read it with the channels found, save the description with --out FILE.json, and give that as --device.')
  } else if (description) {
    await writeStreamed(out, (write) => write(Buffer.from(`${JSON.stringify(description, null, 2)}\n`)))
  } else {
    warn(`${out} is not written: ${match ? `${match.name} needs no description` : 'nothing fits'}.`)
  }
}

export default ((program) => {
  const command = program
    .command('detect [FILE]')
    .description('find the device and baud rate of a port, or the device of a file; sends nothing')
    .option('--port <PATH>', 'listen to this serial port')
    .option('--baud <RATE>', 'try this baud rate first', wholeNumber)
    .option('--out <FILE.json>', 'save the board description that fits')
    .option('--force', 'replace an existing file')
    .option('--json', 'print JSON')
  command.action(async (file: string | undefined, { port, baud, out, force, json }: Flags) => {
    if ((file === undefined) === (port === undefined)) command.error('error: give either a FILE or --port.')
    if (out !== undefined) refuseOverwrite(out, force)
    const found = await (file === undefined
      ? detectPort(port ?? '', baud)
      : detectFile(file, readSavedBoards(defaultDataFolder(), warn)))
    await (json ? printJson(asJson(found)) : print(asText(found)))
    await saveDescription(found, out)
  })
}) satisfies CliCommand
