import type { SavedBoard } from '@shared/api/boards'
import type { Detection } from '@shared/api/detect'
import { settingsValues } from '@shared/api/sources'
import { parseHexLine } from '@shared/protocols/hex-line'
import { concatBytes } from '@shared/util/bytes'
import { unlessCancelled, UserError } from '@shared/util/errors'
import type { Device } from '../../devices/device'
import { deviceById, findDevice } from '../../devices/registry'
import { type InputFile, Match } from '../../formats/format'
import { importerFor } from '../../formats/import-file'
import { inspectFile, readRange, withContent } from '../../formats/input-file'
import { readReceived, type Received } from '../../formats/received-bytes'
import { headLines, looksLikeText } from '../../formats/text-file'
import { decodeText, detectEncoding } from '../../system/text-encoding'
import { baudRateOf } from '../../links/link'
import { isUndecoded, NO_COUNTS } from '../../recording/decode-health'
import type { SourceEntry } from '../../recording/entry'
import { startsLikeMcap } from '../../recording/mcap/sections'
import { Session } from '../../recording/session'
import { Job } from '../../system/job'
import { identify, JUDGED_BYTES } from './identify'
import { nothingFound, report } from './report'
import { runTrial } from './trial'

// A long file is judged by its start.
const IMPORT_LIMIT_MS = 2000

function named({ id, title }: Device, settings: unknown, reason: string): Detection {
  const match = { device: id, name: id, title, settings: settingsValues.parse(settings) }
  return { ...nothingFound('found', reason), match, certain: true, readBy: [id] }
}

/** What the file's own importer makes of its start. Null where it only passes bytes on, or fails. */
async function byImporter(file: InputFile): Promise<Detection | null> {
  const session = new Session(undefined, { countOnly: true })
  const job = new Job()
  const timer = setTimeout(() => job.cancel(), IMPORT_LIMIT_MS)
  try {
    const importer = importerFor(file, {})
    const match = importer.detect(file, {})
    if (match < Match.likely) return null
    session.format = importer.id
    const start = looksLikeText(file.head) ? withContent(file, file.head) : file
    await importer.read(start, session, {}, job).catch(unlessCancelled)
    session.finish()
    const source = [...session.sources.values()].find(({ description }) => description.device !== null)
    const device = findDevice(source?.description.device)
    if (!source || !device) {
      const reason = `The file holds samples in the format “${session.format}”, and opens with no device.`
      return match === Match.certain ? nothingFound('unknown', reason) : null
    }
    if (session.format === 'bytes' || isUndecoded(NO_COUNTS, source.counts)) return null
    return named(device, source.description.settings, `The file is in the format “${session.format}”, and decodes.`)
  } catch (error) {
    if (error instanceof UserError) return null
    throw error
  } finally {
    clearTimeout(timer)
    session.close()
  }
}

/** Each source is judged anew where its settings or its baud rate change. The first that fits is the answer. */
async function detectRecording(file: InputFile, savedBoards: readonly SavedBoard[]): Promise<Detection> {
  const stretches = new Map<SourceEntry, { pieces: Uint8Array[]; length: number }>()
  const job = new Job()
  const timer = setTimeout(() => job.cancel(), IMPORT_LIMIT_MS)
  const take = (some: Received[]): void => {
    for (const { source, bytes } of some) {
      const stretch = stretches.get(source) ?? { pieces: [], length: 0 }
      if (stretch.length >= JUDGED_BYTES) continue
      stretch.pieces.push(bytes)
      stretch.length += bytes.length
      stretches.set(source, stretch)
    }
  }
  await readReceived(file.path, take, job)
    .catch(unlessCancelled)
    .finally(() => clearTimeout(timer))
  let first: Detection | undefined
  for (const [source, { pieces }] of stretches) {
    const found = judgeRecorded(source, concatBytes(pieces), savedBoards)
    if (found.match) return { ...found, baudRate: source.simulated ? null : baudRateOf(source.link) }
    first ??= found
  }
  return first ?? nothingFound('silent', 'The recording holds no bytes from a device.')
}

/** The device that was chosen for a recording may have been the wrong one, so its bytes are judged too. */
function judgeRecorded(source: SourceEntry, bytes: Uint8Array, savedBoards: readonly SavedBoard[]): Detection {
  const device = deviceById(source.device)
  const found = report(identify(bytes, savedBoards))
  if (found.match?.name === device.id) return found
  const recorded = `It was recorded as “${device.title}”`
  const isBorneOut = found.readBy.includes(device.id) || (!found.match && decodesAs(device, source, bytes))
  if (!isBorneOut) return { ...found, reason: `${found.reason} ${recorded}.` }
  return { ...named(device, source.settings, `${recorded}, and its bytes fit that.`), preview: found.preview }
}

/** For a device that cannot be told from its bytes alone, and for a description that is only in the recording. */
function decodesAs(device: Device, { settings }: SourceEntry, bytes: Uint8Array): boolean {
  const decode = (other = {}) => runTrial(device, { ...settings, ...other }, bytes)
  const claims = device.recognise?.({ bytes, savedBoards: [], decode, recordedSettings: settings })
  return claims?.some(({ strength }) => strength !== 'hint') ?? true
}

/** A binary device's bytes as a terminal prints them would pass for lines of numbers. */
function detectHexDump(file: InputFile, savedBoards: readonly SavedBoard[]): Detection | null {
  if (!looksLikeText(file.head)) return null
  const pieces = headLines(file).flatMap((line) => {
    try {
      return parseHexLine(line)?.bytes ?? []
    } catch {
      return []
    }
  })
  const ranking = identify(concatBytes(pieces).subarray(0, JUDGED_BYTES), savedBoards)
  return findDevice(ranking.best?.device)?.readsHexDumps ? report(ranking, ' in a hex dump') : null
}

/** Judges the start of a capture or a log, and its middle if nothing fits there. */
async function detectCapture(file: InputFile, savedBoards: readonly SavedBoard[]): Promise<Detection> {
  const isWide = looksLikeText(file.head) && detectEncoding(file.head).startsWith('utf-16')
  const head = isWide ? Buffer.from(decodeText(file.head)) : file.head
  const start = identify(head.subarray(0, JUDGED_BYTES), savedBoards)
  if (start.best || isWide || file.size <= JUDGED_BYTES) return report(start)
  const middle = identify(await readRange(file.path, Math.floor(file.size / 2), JUDGED_BYTES), savedBoards)
  return report(middle.best?.strength === 'sure' ? middle : start)
}

/** Only a recording knows its baud rate. */
export async function detectFile(path: string, savedBoards: readonly SavedBoard[]): Promise<Detection> {
  const file = await inspectFile(path)
  if (file.size === 0) return nothingFound('silent', 'The file is empty.')
  if (file.size >= 5 && startsLikeMcap(file.head)) return detectRecording(file, savedBoards)
  return (await byImporter(file)) ?? detectHexDump(file, savedBoards) ?? detectCapture(file, savedBoards)
}
