import { MAX_VALUE_BYTES, shortUuid } from '@shared/protocols/gatt/profile'
import { readClock, type Stamp } from '@shared/protocols/text/stamp'
import { parseHex } from '@shared/util/bytes'
import { UserError } from '@shared/util/errors'

export interface GattLine {
  /** A number without a unit is a `count`. */
  readonly stamp: Stamp | null
  readonly uuid: string
  readonly bytes: Uint8Array
}

// A spreadsheet's error, such as #N/A, starts no comment.
const COMMENT = /(#(?![A-Z/0]+[!?]?[,;\t])|\/\/|^```).*/
const COLOUR_CODE = /\p{Cc}\[[\d;]*m/gu
// Quotes, brackets, and the invisible characters that come with pasted text.
const DECORATION = /["'“”‘’<>[\]{}()|=\p{Cf}\p{Cc}]/gu
const DASHES = /[\u2010-\u2015\u2212]/g
const SEPARATORS = /^[\s,;:]+/
const UUID = /^(?:0x)?([\da-f]{8}(?:-?[\da-f]{4}){3}-?[\da-f]{12}|(?:0000)?[\da-f]{4})(?=[\s,;:]|$)/i
const NUMBER = /^\+?(\d+(?:[.,]\d+(?=[\s;]|m?s))?(?:\.\d+)?(?:e[-+]\d+)?) ?(ms|s)?(?=[\s,;:]|$)/i
// After four digits, these show that the digits were a time: assigned characteristics, vendors' and long UUIDs.
const USUAL_UUID = /^(2[a-c]..|f...|.{32})$/

const skipSeparators = (text: string): string => text.replace(SEPARATORS, '')

function uuidAt(text: string): { uuid: string; rest: string } | null {
  const match = UUID.exec(text)
  return match && { uuid: shortUuid(match[1]).replace(/^0000(?=.{4}$)/, ''), rest: text.slice(match[0].length) }
}

function takeStamp(text: string): [stamp: Stamp | null, rest: string] {
  // The bracket lets the hour have one digit.
  const clock = readClock(`[${text}`, 1, 'arrival')
  if (clock) return [clock.stamp, skipSeparators(text.slice(clock.end - 1))]
  const number = NUMBER.exec(text)
  if (!number) return [null, text]
  const rest = skipSeparators(text.slice(number[0].length))
  const next = uuidAt(rest)
  if (!next || (uuidAt(text) && !USUAL_UUID.test(next.uuid))) return [null, text]
  const [value, unit] = [Number(number[1].replace(',', '.')), number.at(2)?.toLowerCase()]
  if (!Number.isFinite(value)) return [null, text]
  return [unit ? { kind: 'tick', value: unit === 's' ? 1000 * value : value } : { kind: 'count', value }, rest]
}

/** A line of `[TIME] UUID HEX...`; null if it holds nothing. Throws a `UserError` that says what is wrong with it. */
export function readGattLine(line: string): GattLine | null {
  const plain = line
    .normalize('NFKC')
    .replace(COLOUR_CODE, '')
    .replace(COMMENT, '')
    .replaceAll('(0x)', '')
    .replaceAll('->', ' ')
    .replace(DECORATION, ' ')
  const text = skipSeparators(plain.replace(DASHES, '-').replace(/\s/g, ' '))
  if (text === '') return null
  const [stamp, afterStamp] = takeStamp(text)
  const found = uuidAt(afterStamp)
  if (!found) {
    const word = afterStamp.split(/[\s,;]/)[0].slice(0, 40)
    throw new UserError(`Expected a UUID such as 2a37, got ${word ? `"${word}"` : 'nothing'}.`)
  }
  const bytes = parseHex(found.rest.replaceAll('-', ' '))
  if (bytes.length === 0) throw new UserError(`Expected bytes in hex after ${found.uuid}.`)
  if (bytes.length > MAX_VALUE_BYTES)
    throw new UserError(`A value holds at most ${MAX_VALUE_BYTES} bytes, not ${bytes.length}.`)
  return { stamp, uuid: found.uuid, bytes }
}
