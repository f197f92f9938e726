import { UserError } from './errors'

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'))

export function toHex(bytes: Iterable<number>, separator = ''): string {
  let text = ''
  for (const byte of bytes) text += text ? separator + HEX_PAIRS[byte] : HEX_PAIRS[byte]
  return text
}

/** Reads hex as people type it: `0a ff`, `0AFF`, `0x0a, 0xff` or `0a:ff`. */
export function parseHex(text: string): Uint8Array {
  const bytes: number[] = []
  for (const word of text.split(/[\s,;:]+/).filter(Boolean)) {
    const digits = word.replace(/^0x/i, '')
    if (!/^[0-9a-f]+$/i.test(digits) || (digits.length > 1 && digits.length % 2 === 1)) {
      throw new UserError(`"${word.slice(0, 40)}" is not hex. Write two digits for each byte, such as 0a ff.`)
    }
    for (let at = 0; at < digits.length; at += 2) bytes.push(parseInt(digits.slice(at, at + 2), 16))
  }
  return Uint8Array.from(bytes)
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((total, part) => total + part.length, 0))
  let at = 0
  for (const part of parts) {
    joined.set(part, at)
    at += part.length
  }
  return joined
}

/** Little-endian, of one, two or four bytes. */
export function unsignedAt(bytes: Uint8Array, at: number, size: number): number {
  if (size === 1) return bytes[at]
  const low = bytes[at] | (bytes[at + 1] << 8)
  return size === 2 ? low : low + (bytes[at + 2] | (bytes[at + 3] << 8)) * 0x10000
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)

// Every runtime has these two, but the ECMAScript library of types does not.
declare const TextEncoder: new () => { encode(text: string): Uint8Array }
declare const TextDecoder: new () => { decode(bytes: Uint8Array): string }
const encoder = new TextEncoder()
const decoder = new TextDecoder()

export const encodeUtf8 = (text: string): Uint8Array => encoder.encode(text)
export const decodeUtf8 = (bytes: Uint8Array): string => decoder.decode(bytes)

/** Whether bytes between binary frames are words in ASCII. */
export const isPrintedText = (bytes: Uint8Array): boolean =>
  bytes.length > 3 && bytes.every((byte) => (byte >= 32 && byte < 127) || byte === 10 || byte === 13)

/** How much of the bytes is text, from 0 to 1. Colour codes, a NUL after a line and a Latin-1 ° or µ count as text. */
export function textShare(bytes: Uint8Array): number {
  const text = decodeUtf8(bytes.map((byte, at) => (isLatin1Unit(byte, bytes[at - 1]) ? 32 : byte)))
  const others = text.replace(/[\r\n]\0|\p{Cc}\[/gu, '').match(/[^\P{Cc}\t\r\n]|\ufffd/gu)?.length ?? 0
  return 1 - others / Math.max(1, text.length)
}

const isLatin1Unit = (byte: number, before: number): boolean =>
  (byte === 0xb0 || byte === 0xb5) && before >= 32 && before < 64

/** Bytes as text on one line, with control characters spelled out. */
export function printable(bytes: Uint8Array): string {
  const names: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\0': '\\0' }
  return decodeUtf8(bytes).replace(/\p{Cc}/gu, (char) => names[char] ?? `\\x${HEX_PAIRS[char.charCodeAt(0)]}`)
}
