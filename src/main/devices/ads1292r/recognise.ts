import { measureReport } from '@shared/protocols/ads1292r/packets'
import { plural } from '@shared/util/format'
import { type Claim, type Heard, MIN_SHARE, scanPackets } from '../recognition'

// An idle bridge sends one state packet a second, which is longer than this.
const SURE_BYTES = 16

export function recognise({ bytes }: Heard): Claim[] {
  const { packets, share } = scanPackets(bytes, measureReport)
  if (share < MIN_SHARE) return []
  const strength = packets.length > 2 || packets.some(({ length }) => length >= SURE_BYTES) ? 'sure' : 'hint'
  return [{ strength, share, evidence: `${plural(packets.length, 'packet')} with the right check` }]
}
