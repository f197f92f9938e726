import type { ConsoleChunk } from '@shared/api/sources'
import { decodeUtf8, encodeUtf8, printable, toHex } from '@shared/util/bytes'

const SHOWN_LINES = 300
const HEX_ROW_BYTES = 16

export interface ConsoleLine {
  readonly sent: boolean
  readonly text: string
}

function hexRows(bytes: Uint8Array): string[] {
  return Array.from({ length: Math.ceil(bytes.length / HEX_ROW_BYTES) }, (_, row) => {
    const piece = bytes.subarray(row * HEX_ROW_BYTES, (row + 1) * HEX_ROW_BYTES)
    const text = String.fromCharCode(...piece.map((byte) => (byte >= 32 && byte < 127 ? byte : 46)))
    return `${toHex(piece, ' ').padEnd(3 * HEX_ROW_BYTES)} ${text}`
  })
}

function textRows({ bytes, direction }: ConsoleChunk): string[] {
  if (direction === 'tx') return [printable(bytes)]
  return decodeUtf8(bytes)
    .split(/[\r\n]+/)
    .filter(Boolean)
    .slice(-SHOWN_LINES)
    .map((line) => printable(encodeUtf8(line)))
}

export function consoleLines(chunks: readonly ConsoleChunk[], hex: boolean): ConsoleLine[] {
  const lines = chunks.flatMap((chunk) =>
    (hex ? hexRows(chunk.bytes) : textRows(chunk)).map((text) => ({ sent: chunk.direction === 'tx', text })),
  )
  return lines.slice(-SHOWN_LINES)
}
