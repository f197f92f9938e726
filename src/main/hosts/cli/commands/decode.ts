import type { StoredEvent } from '@shared/model/event'
import { toHex } from '@shared/util/bytes'
import { addInputFlags, type InputFlags, withInput } from '../input'
import type { CliCommand } from '../main'
import { print } from '../output'

const LINES_PER_WRITE = 500

function asJson({ type, direction, bytes, fields, sourceId }: StoredEvent, time: number): string {
  return JSON.stringify({ type, time, source: sourceId, direction, ...fields, bytes: bytes && toHex(bytes) })
}

function asText({ direction, name, summary }: StoredEvent, time: number): string {
  return `${(Number.isNaN(time) ? '' : time.toFixed(6)).padStart(12)}  ${direction ?? '  '}  ${name}  ${summary}`
}

export default ((program) => {
  addInputFlags(program.command('decode <FILE>').description('list the events and problems in a file'))
    .option('--json', 'print one JSON object a line')
    .action((path: string, flags: InputFlags & { json?: boolean }) =>
      withInput(
        path,
        flags,
        async ({ events, origin }) => {
          const lines: string[] = []
          for (let index = 0; index < events.length; index++) {
            const event = events.at(index)
            lines.push((flags.json ? asJson : asText)(event, Number((event.time - origin).toFixed(9))))
            if (lines.length === LINES_PER_WRITE || index === events.length - 1) await print(lines.splice(0).join('\n'))
          }
        },
        { countOnly: true },
      ),
    )
}) satisfies CliCommand
