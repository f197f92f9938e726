import { measurePacket, variantOf } from '@shared/protocols/protocentral/packets'
import { plural } from '@shared/util/format'
import { type Claim, type Heard, MIN_SHARE, scanPackets, shareOf } from '../recognition'

const SURE_PACKETS = 3
const MOST = 0.9
// The 2020 sketch has the HealthyPi's packet, and leaves these bytes of it at 0: light, temperature, SpO2, pressures.
const UNUSED_IN_2020 = [9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 20, 22, 23]
const BAUD_RATE_2020 = 115_200
const COUNTER_AT = 5

export function recognise({ bytes }: Heard): Claim[] {
  const { packets, share } = scanPackets(bytes, (all, at) => measurePacket(all, at, true))
  if (share < MIN_SHARE) return []
  const evidence = plural(packets.length, 'packet')
  const claim: Claim = { strength: packets.length >= SURE_PACKETS ? 'sure' : 'hint', share, evidence }
  const variant = variantOf(packets[packets.length >> 1], null)
  if (variant === '2020') {
    if (shareOf(packets, (packet) => UNUSED_IN_2020.every((at) => packet[at] === 0)) < MOST) return []
    const empty = `${evidence} of the 2020 sketch, with nothing where a HealthyPi has light and temperature`
    return [{ ...claim, evidence: empty, baudRate: BAUD_RATE_2020, outranks: ['healthypi'] }]
  }
  const counts = (packet: Uint8Array, at: number): boolean => packet[COUNTER_AT] === (packets[at][COUNTER_AT] + 1) % 256
  if (variant === 'current' || shareOf(packets.slice(1), counts) >= MOST) return [claim]
  const doubt =
    'They have no counter, so they are taken for OpenView’s layout. Other ProtoCentral boards send 8 bytes too.'
  return [{ ...claim, settings: { variant: 'openview' }, doubt }]
}
