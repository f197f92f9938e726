export const VARIANTS = ['current', 'openview', '2020', '2016'] as const
export type Variant = (typeof VARIANTS)[number]
export const VARIANT_TITLES: Record<Variant, string> = {
  current: 'current library',
  openview: 'OpenView’s layout',
  2020: '2020 sketch (115200 baud)',
  2016: '2016 sketch',
}

interface Layout {
  readonly payload: number
  /** Offsets in the packet. The 2016 packet has no rates, but a counter and one 32-bit sample. */
  readonly rates: { readonly heart: number; readonly breath: number; readonly bytes: 1 | 2 } | null
}

const LAYOUTS: Record<Variant, Layout> = {
  current: { payload: 9, rates: { breath: 9, heart: 11, bytes: 2 } },
  openview: { payload: 8, rates: { heart: 9, breath: 11, bytes: 2 } },
  2020: { payload: 20, rates: { breath: 19, heart: 21, bytes: 1 } },
  2016: { payload: 8, rates: null },
}
const BY_PAYLOAD: Readonly<Record<number, Variant | undefined>> = { 9: 'current', 20: '2020', 8: '2016' }

const START = [0x0a, 0xfa]
const DATA_TYPE = 0x02
const HEADER_BYTES = 5
const STOP = 0x0b

export const packetBytes = (variant: Variant): number => HEADER_BYTES + LAYOUTS[variant].payload + 2

/** `chosen` holds if the packet is long enough for it; otherwise the length tells. */
export function variantOf(packet: Uint8Array, chosen: Variant | null): Variant {
  return chosen && packet[2] >= LAYOUTS[chosen].payload ? chosen : (BY_PAYLOAD[packet[2]] ?? 'current')
}

/**
 * With no checksum, the header, a known length and the trailer are all that marks a packet. OpenView also takes
 * 0B alone as the trailer, which is just how a packet looks that has lost a byte: hence `shortTrailer`.
 */
export function measurePacket(bytes: Uint8Array, at: number, shortTrailer: boolean): number | string {
  const left = bytes.length - at
  if (bytes[at] !== START[0] || (left > 1 && bytes[at + 1] !== START[1]))
    return 'These bytes are no ProtoCentral packet. Check the baud rate: 57600, or 115200 for the 2020 sketch.'
  if (left < HEADER_BYTES) return 0
  const payload = bytes[at + 2] | (bytes[at + 3] << 8)
  if (!BY_PAYLOAD[payload]) return `A packet declares ${payload} bytes of payload; the known ones have 8, 9 or 20.`
  if (bytes[at + 4] !== DATA_TYPE) return `A packet has type ${bytes[at + 4]}, not ${DATA_TYPE}.`
  const trailer = HEADER_BYTES + payload
  if (shortTrailer && left > trailer && bytes[at + trailer] === STOP) return trailer + 1
  if (left < trailer + 2) return 0
  return bytes[at + trailer] === 0 && bytes[at + trailer + 1] === STOP
    ? trailer + 2
    : 'A packet does not end in 00 0B: bytes were lost or changed.'
}

export const hasShortTrailer = (packet: Uint8Array): boolean => packet.length === HEADER_BYTES + packet[2] + 1

export interface Vitals {
  readonly ecg: number
  readonly resp: number
  readonly heartRate: number
  readonly breathRate: number
}

export interface Counted {
  readonly counter: number
  readonly ecg: number
}

export function readPacket(packet: Uint8Array, variant: Variant): Vitals | Counted {
  const view = new DataView(packet.buffer, packet.byteOffset, packet.length)
  const { rates } = LAYOUTS[variant]
  if (!rates) return { counter: view.getUint32(5, true), ecg: view.getInt32(9, true) }
  const rateAt = (at: number): number => (rates.bytes === 1 ? packet[at] : view.getUint16(at, true))
  return {
    ecg: view.getInt16(5, true),
    resp: view.getInt16(7, true),
    heartRate: rateAt(rates.heart),
    breathRate: rateAt(rates.breath),
  }
}

export function encodePacket(
  variant: Variant,
  { counter, ecg, resp, heartRate, breathRate }: Vitals & Counted,
): Uint8Array {
  const { payload, rates } = LAYOUTS[variant]
  const packet = new Uint8Array(packetBytes(variant))
  const view = new DataView(packet.buffer)
  packet.set([...START, payload, 0, DATA_TYPE])
  packet[packet.length - 1] = STOP
  if (rates) {
    view.setInt16(5, ecg, true)
    view.setInt16(7, resp, true)
    view.setUint16(rates.heart, heartRate, true)
    view.setUint16(rates.breath, breathRate, true)
  } else {
    view.setUint32(5, counter, true)
    view.setInt32(9, ecg, true)
  }
  return packet
}
