import { parseHex } from '../util/bytes'

export interface HexLine {
  readonly direction: 'rx' | 'tx'
  readonly bytes: Uint8Array
}

// A terminal's colour codes, and other control characters.
const CONTROLS = /\p{Cc}(\[[\d;]*m)?/gu
const UNBROKEN_PACKET = /\b[0-9a-f]{40}\b/gi
const COMMENT = /(#|\/\/).*/
// As gatttool and nRF Connect put it: "Notification handle = 0x0019 value: 80 00" and "value: (0x) 80-00".
const TOOL_PREFIX = /^.*\bvalue\s*[:=]\s*(\(0x\))?/i
// A time of day or in seconds. Its fraction, or its three parts alone, tell it from hex.
const TIME = /^\s*\[?(\d{4}-\d\d-\d\d[ T])?(\d+(:\d\d){0,2}\.\d+|\d\d?:\d\d:\d\d(?=[\]\s]))Z?\]?\s*(->)?/
// The offset and the text that xxd and hexdump -C print around the bytes.
const DUMP_COLUMNS = /^[0-9a-f]{7,8}(?:: ((?:[0-9a-f]{2,4} )+) .*| {2}((?:[0-9a-f]{2} +)+)\|.*)$/i
const DIRECTION = /^\s*(rx|tx)\b:?/i
const DECORATION = /["'<>[\]{}|-]/g

/** A line of a hex log; null if it holds nothing. `TX` marks what the host sent. Throws if it is not hex. */
export function parseHexLine(line: string): HexLine | null {
  const text = line
    .replace(CONTROLS, (control) => (control === '\t' ? ' ' : ''))
    .replace(COMMENT, '')
    .replace(TOOL_PREFIX, '')
    .replace(TIME, '')
    .replace(DUMP_COLUMNS, (_, xxd?: string, hexdump?: string) => xxd ?? hexdump ?? '')
  const direction = DIRECTION.exec(text)?.[1].toLowerCase() === 'tx' ? 'tx' : 'rx'
  // Such a packet stands out among other columns, whatever they hold.
  const unbroken = text.match(UNBROKEN_PACKET)
  if (unbroken?.length === 1) return { direction, bytes: parseHex(unbroken[0]) }
  const bytes = parseHex(text.replace(DIRECTION, '').replace(DECORATION, ' '))
  return bytes.length > 0 ? { direction, bytes } : null
}
