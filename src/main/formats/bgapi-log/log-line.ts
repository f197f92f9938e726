import type { Direction } from '@shared/model/event'
import { readPrefix } from '@shared/protocols/text/line-prefix'
import { readClock, type Stamp } from '@shared/protocols/text/stamp'
import { parseHex } from '@shared/util/bytes'
import { messageOf } from '@shared/util/errors'

export type LogLine =
  | { readonly kind: 'blank' }
  /** BLEGUI's own reading of the raw line that follows. */
  | { readonly kind: 'decoded' }
  /** Something else that a program logged, such as the opening of a port. */
  | { readonly kind: 'remark'; readonly holdsHex: boolean }
  /** With no `direction`, it goes on from the line before. */
  | { readonly kind: 'bytes'; readonly direction?: Direction; readonly stamp: Stamp | null; readonly bytes: Uint8Array }
  | { readonly kind: 'bad'; readonly direction?: Direction; readonly cause: string }

const FIRST_TAG = /^([tr]x)(?:\s*:|[\s,;]|$)/i
const BYTE = String.raw`(?:0x)?[\da-f]{2}`
const BYTES = String.raw`${BYTE}(?:[\s,:-]{0,8}${BYTE})*`
const LENGTH = String.raw`[[(] *(?:len(?:gth)? *[=:] *)?\d+(?: ?(?:bytes?|B))? *[\])]|\d+ bytes?|len(?:gth)? *[=:] *\d+`
// A program may log anything before the bytes, so the direction is the last word or arrow before them.
const TAGGED = new RegExp(
  String.raw`(?:(?<![a-z])(tx|sen[dt]|sending|wr[io]te|writing|rx|recv|received?|read)(?![a-z])|(=>|--?>|>{2,4}|<=|<--?|<{2,4}))` +
    String.raw`[\])]?(?: +(?:raw|data|packet|frame|bytes))?[\s:=,;<>-]{0,16}(?:(?:${LENGTH})[\s:=,;-]{0,16})?(?:\[ *(${BYTES}) *\]|b?["'](${BYTES})["']|(${BYTES}))[\s,]*$`,
  'i',
)
const RECEIVED = /^(?:rx|re|<)/i
const LATER_TAG = /(?<![a-z])([tr]x) *:(?= *(?:0x)?[\da-f]{2}[\s,]+(?:0x)?[\da-f]{2})/i
const HOLDS_HEX = /(?:\b(?:0x)?[\da-f]{2}[ ,]+){3}(?:0x)?[\da-f]{2}\b|\b(?=\d*[a-f])(?:[\da-f]{2}){4,}\b/i
// Python's way to print bytes, with those that are characters as characters.
const PYTHON_BYTES = /\b(?:bytearray\()?b(['"])((?:\\.|(?!\1)[^\\])*)\1\)?/
const PYTHON_ESCAPES: Readonly<Record<string, string | undefined>> = { n: '\n', r: '\r', t: '\t' }
const MAX_TAGGED_CHARACTERS = 2048

function spelledInHex(line: string): string {
  return line.replace(PYTHON_BYTES, (whole, _, content: string) => {
    if (!content.includes('\\x')) return whole
    return content.replace(/\\x(..)|\\?(.)/g, (escape, digits?: string, character: string = '') => {
      const plain = escape.length > 1 ? (PYTHON_ESCAPES[character] ?? character) : character
      return digits ?? plain.charCodeAt(0).toString(16).padStart(2, '0')
    })
  })
}

/** A logger's tick or time of day, anywhere in the prefix. */
function stampIn(front: string): Stamp | null {
  const { stamp } = readPrefix(`${front} 0`)
  if (stamp) return stamp.kind === 'count' ? null : stamp
  const seconds = /^(\d+\.\d{3,9})\s/.exec(front)?.[1]
  if (seconds) return { kind: 'tick', value: Number(`${seconds}e3`) }
  const at = front.search(/(?<![\d:])(?:\d{4}[-./]\d\d[-./]\d\d[ T])?\d\d:\d\d:\d\d/)
  return at < 0 ? null : (readClock(front, at, 'arrival')?.stamp ?? null)
}

function bytesLine(direction: Direction | undefined, front: string, hex: string): LogLine {
  try {
    return { kind: 'bytes', direction, stamp: stampIn(front), bytes: parseHex(hex.replace(/(?<=\w)-(?=\w)/g, ' ')) }
  } catch (error) {
    return { kind: 'bad', direction, cause: messageOf(error) }
  }
}

/** One line of a `TX`/`RX` hex log, of BLEGUI's, or of a program's own log. */
export function readLogLine(line: string): LogLine {
  const text = spelledInHex(line.replace(/\p{Cc}\[[\d;]*m/gu, ''))
    .split(/(?<!\w)#|#(?!\d)/, 1)[0]
    .trim()
  const prefix = readPrefix(text)
  const rest = text.slice(prefix.end).trim()
  if (rest === '') return { kind: 'blank' }
  if (/^ble_(cmd|rsp|evt)_/i.test(rest)) return { kind: 'decoded' }
  const tagged = text.length <= MAX_TAGGED_CHARACTERS ? TAGGED.exec(text) : null
  // A terminal's arrow after its time says nothing of the direction.
  if (tagged && (tagged[1] || tagged.index >= prefix.end || !prefix.arrival || /^[<=]|>>/.test(tagged[2]))) {
    const hex = tagged[3] ?? tagged[4] ?? tagged[5]
    // "read 12" counts bytes; a frame has four at least.
    if (hex.length >= 8 || /^[tr]x$/i.test(tagged[1] ?? ''))
      return bytesLine(RECEIVED.test(tagged[1] ?? tagged[2]) ? 'rx' : 'tx', text.slice(0, tagged.index), hex)
  }
  const tag = FIRST_TAG.exec(rest) ?? LATER_TAG.exec(rest)
  const front = text.slice(0, text.length - rest.length + (tag?.index ?? 0))
  if (tag) return bytesLine(tag[1].toLowerCase() as Direction, front, rest.slice(tag.index + tag[0].length))
  const untagged = bytesLine(undefined, front, rest)
  const isRemark = untagged.kind === 'bad' && (prefix.end > 0 || stampIn(text) !== null)
  return isRemark ? { kind: 'remark', holdsHex: HOLDS_HEX.test(rest) } : untagged
}
