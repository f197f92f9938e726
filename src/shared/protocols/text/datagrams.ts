import { NUMBER } from './numbers'

const POINT = String.raw`(?:-?[\d.]{1,24}:)?(?:${NUMBER})(?::[\d.]{1,24})?`
const TELEMETRY = /^([\p{L}_][^:|=]{0,47}):([^§|]+)(?:§[^|]*)?(?:\|[a-z,]*)?$/u
const IS_POINT = new RegExp(`^${POINT}$`, 'i')
// In `ecg 512 bpm:72`, what stands before the colon is no name.
const HOLDS_A_VALUE = /[ ,;\t]-?[\d.]+(?:[ ,;\t]|$)/
const LOG_OR_SHAPE_OR_TEXT = /^>[\d.]*:|^3D\||^[^:|]+:[^|]*\|(?:[a-z]+,)*t(?:,[a-z]+)*$/

/** Teleplot's log lines, 3D shapes and text values, whose numbers are no samples. */
export const isTeleplotMessage = (line: string): boolean => LOG_OR_SHAPE_OR_TEXT.test(line)

/** Teleplot wants `>` before a value on a serial port, and none in a datagram. This gives the serial form. */
export function withTeleplotMark(line: string): string {
  const match = TELEMETRY.exec(line)
  if (!match || HOLDS_A_VALUE.test(match[1])) return line
  const points = match[2].replace(/;$/, '').split(';')
  return points.every((point) => point.length <= 100 && IS_POINT.test(point)) ? `>${line}` : line
}

const isLineEnd = (byte: number): boolean => byte === 10 || byte === 13

/** Watches for a bridge that sends a serial stream in datagrams, and cuts its lines anywhere. */
export class DatagramEnds {
  private wasOpen = false

  constructor(private readonly warn: (message: string) => void) {}

  /** Whether the datagram's last line has no end of its own. */
  leavesLineOpen(bytes: Uint8Array): boolean {
    if (bytes.length === 0) return false
    const isOpen = !isLineEnd(bytes[bytes.length - 1])
    if ((this.wasOpen && isLineEnd(bytes[0]) && bytes.length > 2) || (isOpen && bytes.includes(13)))
      this.warn(
        'Some datagrams seem to end in mid-line, which cuts values in two. If so, connect with "Datagrams hold" set to a stream (--link-option wholeLines=false).',
      )
    return (this.wasOpen = isOpen)
  }
}
