/** A way to keep one byte value free for ending frames. */
export interface Stuffing {
  readonly delimiter: number
  /** With the delimiter. */
  encode(frame: Uint8Array): Uint8Array
  /** Of the bytes between two delimiters. A string says why they cannot be decoded. */
  decode(bytes: Uint8Array): Uint8Array | string
}

const cobs: Stuffing = {
  delimiter: 0,
  encode(frame) {
    const bytes = [1]
    let code = 0
    frame.forEach((byte, at) => {
      if (byte !== 0) {
        bytes.push(byte)
        bytes[code]++
      }
      if (byte === 0 || (bytes[code] === 0xff && at < frame.length - 1)) code = bytes.push(1) - 1
    })
    return Uint8Array.from([...bytes, 0])
  },
  decode(bytes) {
    const frame = new Uint8Array(bytes.length)
    let length = 0
    for (let at = 0; at < bytes.length;) {
      const code = bytes[at]
      const end = at + code
      if (end > bytes.length) return 'A COBS code points beyond the end of its frame.'
      for (at++; at < end; at++) frame[length++] = bytes[at]
      if (code < 0xff && at < bytes.length) length++
    }
    return frame.subarray(0, length)
  },
}

const [END, ESCAPE, ESCAPED_END, ESCAPED_ESCAPE] = [0xc0, 0xdb, 0xdc, 0xdd]

const slip: Stuffing = {
  delimiter: END,
  encode: (frame) =>
    Uint8Array.from([
      ...[...frame].flatMap((byte) =>
        byte === END ? [ESCAPE, ESCAPED_END] : byte === ESCAPE ? [ESCAPE, ESCAPED_ESCAPE] : byte,
      ),
      END,
    ]),
  decode(bytes) {
    const frame = new Uint8Array(bytes.length)
    let length = 0
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] !== ESCAPE) frame[length++] = bytes[at]
      else if (bytes[++at] === ESCAPED_END) frame[length++] = END
      else if (bytes[at] === ESCAPED_ESCAPE) frame[length++] = ESCAPE
      else return 'A SLIP escape (db) is followed by neither dc nor dd.'
    }
    return frame.subarray(0, length)
  },
}

export const STUFFINGS = { cobs, slip } as const
