import { isAscii } from 'node:buffer'
import { encodeUtf8 } from '@shared/util/bytes'
import { UserError } from '@shared/util/errors'
import { formatBytes } from '@shared/util/format'
import type { Job } from '../system/job'
import { decoderFor, decodeText, detectEncoding, markOf } from '../system/text-encoding'
import type { InputFile } from './format'
import { inspectFile, readPieces, readRange } from './input-file'

export const MAX_LINE_CHARACTERS = 1024 * 1024
const LINE_END = /\r\n|\n|\r/

export const splitLines = (text: string): string[] => text.split(LINE_END)

/** The whole lines among the file's first 64 kB, for an importer's `detect`. A longer first line is cut. */
export function headLines(file: Pick<InputFile, 'head' | 'size'>, encoding?: string): string[] {
  const lines = splitLines(decodeText(file.head, encoding))
  if (lines.at(-1) === '' || (lines.length > 1 && file.size > file.head.length)) lines.pop()
  return lines
}

export function looksLikeText(head: Uint8Array): boolean {
  if (head.length === 0) return false
  const text = decodeText(head).replace(/\0+/g, '\0')
  // Almost any bytes are valid UTF-16, but the text of a log is mostly ASCII.
  if (detectEncoding(head).startsWith('utf-16') && text.replace(/[\t-~]/g, '').length > text.length / 2) return false
  const controls = text.replace(/[\t-\r]|\P{Cc}+/gu, '').length
  // A short log may start with a few bytes of noise, from before the board set its baud rate.
  return controls <= Math.max(text.length / 50, Math.min(16, text.length / 12))
}

/** The file as UTF-8 without a byte-order mark, in pieces that are valid until the next. */
export async function* readUtf8(
  file: InputFile,
  job: Job,
  encoding = detectEncoding(file.head),
): AsyncGenerator<Uint8Array> {
  if (encoding === 'utf-8') return yield* readPieces(file, job, markOf(file.head)?.[0] === 'utf-8' ? 3 : 0)
  const decode = decoderFor(encoding)
  const keepsAscii = encoding.startsWith('windows-')
  for await (const piece of readPieces(file, job))
    yield keepsAscii && isAscii(piece) ? piece : encodeUtf8(decode(piece))
}

export const overlongLine = (file: InputFile, number: number, limit = MAX_LINE_CHARACTERS): UserError =>
  new UserError(`${file.name}, line ${number}: longer than the limit of ${limit} characters.`)

/** Visits each line, numbered from 1, whether it ends in LF, CR LF, CR or nothing. Refuses an overlong one. */
export async function forEachLine(
  file: InputFile,
  job: Job,
  visit: (line: string, number: number) => void,
  maxCharacters = MAX_LINE_CHARACTERS,
): Promise<void> {
  const decode = decoderFor(detectEncoding(file.head))
  let [rest, number, afterReturn] = ['', 0, false]
  const withinLimit = (line: string): string => {
    if (line.length <= maxCharacters) return line
    throw overlongLine(file, number + 1, maxCharacters)
  }
  for await (const piece of readPieces(file, job)) {
    const text = decode(piece)
    const lines = splitLines(rest + (afterReturn && text.startsWith('\n') ? text.slice(1) : text))
    afterReturn = text.endsWith('\r')
    rest = lines.pop() ?? ''
    for (const line of lines) visit(withinLimit(line), ++number)
    withinLimit(rest)
  }
  if (rest !== '') visit(rest, number + 1)
}

/** A small file's whole text. */
export async function readText(path: string, maxBytes: number): Promise<string> {
  const { name, size } = await inspectFile(path)
  if (size > maxBytes) throw new UserError(`${name} is larger than the limit of ${formatBytes(maxBytes)}.`)
  return decodeText(await readRange(path, 0, size))
}
