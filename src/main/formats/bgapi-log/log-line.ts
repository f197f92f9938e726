import type { Direction } from '@shared/model/event'
import { parseHex } from '@shared/util/bytes'
import { messageOf } from '@shared/util/errors'

export type LogLine =
  | { readonly kind: 'blank' }
  /** BLEGUI's own reading of the raw line that follows. */
  | { readonly kind: 'decoded' }
  /** With no `direction`, it goes on from the line before. `stampMs` is NaN where the line has no time. */
  | { readonly kind: 'bytes'; readonly direction?: Direction; readonly stampMs: number; readonly bytes: Uint8Array }
  | { readonly kind: 'bad'; readonly direction?: Direction; readonly cause: string }

const STAMP = /^(\d{4})[./-](\d\d)[./-](\d\d)[ T]+(\d\d?):(\d\d):(\d\d)(?:[.,](\d{1,6}))?\s+/
const TAG = /^([tr]x)(?:\s*:|[\s,;]|$)/i

/** One line of a `TX`/`RX` hex log or of BLEGUI's. */
export function readLogLine(line: string): LogLine {
  const text = line.split('#', 1)[0].trim()
  const stamp = STAMP.exec(text)
  const rest = text.slice(stamp?.[0].length)
  if (rest === '') return { kind: 'blank' }
  if (/^ble_(cmd|rsp|evt)_/i.test(rest)) return { kind: 'decoded' }
  const tag = TAG.exec(rest)
  const direction = tag?.[1].toLowerCase() as Direction | undefined
  // BLEGUI also logs remarks of its own, such as the opening of a port.
  if (stamp && !direction) return { kind: 'decoded' }
  try {
    return {
      kind: 'bytes',
      direction,
      stampMs: stamp ? stampMs(stamp) : NaN,
      bytes: parseHex(rest.slice(tag?.[0].length)),
    }
  } catch (error) {
    return { kind: 'bad', direction, cause: messageOf(error) }
  }
}

/** The log names no time zone. Read as UTC, differences are right whatever this computer's zone is. */
function stampMs([, year, month, day, hour, minute, second, fraction = '0']: RegExpExecArray): number {
  return Date.UTC(+year, +month - 1, +day, +hour, +minute, +second) + 1000 * Number(`0.${fraction}`)
}
