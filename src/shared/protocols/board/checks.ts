export interface CheckKind {
  readonly bits: number
  /** Of the bytes [from, to). */
  compute(bytes: Uint8Array, from: number, to: number): number
}

function sumOf(bytes: Uint8Array, from: number, to: number): number {
  let sum = 0
  for (let at = from; at < to; at++) sum += bytes[at]
  return sum
}

const sum = (bits: number, finish: (total: number) => number): CheckKind => ({
  bits,
  compute: (bytes, from, to) => finish(sumOf(bytes, from, to)) & (2 ** bits - 1),
})

const xor8: CheckKind = {
  bits: 8,
  compute(bytes, from, to) {
    let value = 0
    for (let at = from; at < to; at++) value ^= bytes[at]
    return value
  },
}

function tableOf(step: (register: number) => number, load: (byte: number) => number): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let register = load(byte)
    for (let bit = 0; bit < 8; bit++) register = step(register)
    return register
  })
}

/** Highest bit first. The register is kept at the top of 32 bits, so that one loop serves every width. */
function crc(bits: number, polynomial: number, initial: number, finalXor = 0): CheckKind {
  const pad = 32 - bits
  const table = tableOf(
    (register) => (register << 1) ^ (register < 0 ? polynomial << pad : 0),
    (byte) => byte << 24,
  )
  return {
    bits,
    compute(bytes, from, to) {
      let register = initial << pad
      for (let at = from; at < to; at++) register = (register << 8) ^ table[(register >>> 24) ^ bytes[at]]
      return ((register >>> pad) ^ finalXor) >>> 0
    },
  }
}

/** Lowest bit first. `polynomial` is given reversed. */
function reflectedCrc(bits: number, polynomial: number, initial: number, finalXor = 0): CheckKind {
  const table = tableOf(
    (register) => (register >>> 1) ^ (register & 1 ? polynomial : 0),
    (byte) => byte,
  )
  return {
    bits,
    compute(bytes, from, to) {
      let register = initial | 0
      for (let at = from; at < to; at++) register = (register >>> 8) ^ table[(register ^ bytes[at]) & 0xff]
      return (register ^ finalXor) >>> 0
    },
  }
}

/** x^4 + x + 1 over every nibble, high one first, but the last, which holds it. */
const crc4: CheckKind = {
  bits: 4,
  compute(bytes, from, to) {
    let register = 0
    for (let bit = 8 * from; bit < 8 * to - 4; bit++) {
      const top = (register >> 3) ^ ((bytes[bit >> 3] >> (7 - (bit & 7))) & 1)
      register = ((register << 1) & 0xf) ^ (top ? 0x3 : 0)
    }
    return register
  },
}

/** The CRCs have their names in Greg Cook's catalogue, or the ones that firmware libraries use. */
export const CHECKS = {
  sum8: sum(8, (total) => total),
  'sum8-complement': sum(8, (total) => ~total),
  'sum8-negated': sum(8, (total) => -total),
  sum16: sum(16, (total) => total),
  xor8,
  crc4,
  crc8: crc(8, 0x07, 0),
  'crc8-maxim': reflectedCrc(8, 0x8c, 0),
  'crc8-sensirion': crc(8, 0x31, 0xff),
  'crc8-sae-j1850': crc(8, 0x1d, 0xff, 0xff),
  'crc16-ccitt-false': crc(16, 0x1021, 0xffff),
  'crc16-xmodem': crc(16, 0x1021, 0),
  'crc16-modbus': reflectedCrc(16, 0xa001, 0xffff),
  'crc16-arc': reflectedCrc(16, 0xa001, 0),
  'crc16-kermit': reflectedCrc(16, 0x8408, 0),
  'crc16-x25': reflectedCrc(16, 0x8408, 0xffff, 0xffff),
  'crc16-mcrf4xx': reflectedCrc(16, 0x8408, 0xffff),
  crc32: reflectedCrc(32, 0xedb88320, 0xffffffff, 0xffffffff),
  crc32c: reflectedCrc(32, 0x82f63b78, 0xffffffff, 0xffffffff),
  'crc32-mpeg2': crc(32, 0x04c11db7, 0xffffffff),
} as const satisfies Record<string, CheckKind>

export type CheckName = keyof typeof CHECKS
export const CHECK_NAMES = Object.keys(CHECKS) as CheckName[]
