import { isAscii, isUtf8 } from 'node:buffer'
import { UserError } from '@shared/util/errors'

/** Assumed for text that is not Unicode. Digits and separators are the same in every Windows code page. */
const CODE_PAGE = 'windows-1252'
const BYTE_ORDER_MARKS = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
] as const

export const markOf = (head: Uint8Array) =>
  BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => head[at] === byte))

/** Unmarked UTF-16 shows by the zero in most of its characters' high bytes. */
function unmarkedUtf16(head: Uint8Array): string | null {
  const pairs = Math.min(head.length >> 1, 2048)
  let [little, big] = [0, 0]
  for (let pair = 0; pair < pairs; pair++) {
    const [first, second] = [head[2 * pair], head[2 * pair + 1]]
    if (second === 0 && first >= 9 && first < 127) little++
    if (first === 0 && second >= 9 && second < 127) big++
  }
  if (pairs < 2 || Math.max(little, big) < 0.9 * pairs) return null
  return little > big ? 'utf-16le' : 'utf-16be'
}

/** The name of the text's encoding, as `TextDecoder` knows it. */
export function detectEncoding(head: Uint8Array): string {
  const wide = markOf(head)?.[0] ?? unmarkedUtf16(head)
  if (wide) return wide
  if (isUtf8(head)) return 'utf-8'
  // Decided by the majority of lines, since start-up noise or a cut character spoils only some of a UTF-8 file.
  let votes = 0
  for (let start = 0; start < head.length;) {
    const end = head.indexOf(0x0a, start) + 1 || head.length
    const line = head.subarray(start, end)
    if (!isAscii(line)) votes += isUtf8(line) ? 1 : -1
    start = end
  }
  return votes >= 0 ? 'utf-8' : CODE_PAGE
}

export function decoderFor(encoding: string): (bytes: Uint8Array) => string {
  try {
    const decoder = new TextDecoder(encoding)
    // Without `stream`, some versions of Node read windows-1252 as Latin-1.
    return (bytes) => decoder.decode(bytes, { stream: true })
  } catch {
    throw new UserError(`"${encoding}" is not a known text encoding. Try utf-8, utf-16le or windows-1252.`)
  }
}

/** Text without its byte-order mark. */
export const decodeText = (bytes: Uint8Array, encoding = detectEncoding(bytes)): string => decoderFor(encoding)(bytes)
