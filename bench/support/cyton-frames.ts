import { Random } from '@shared/util/random'

/** Eight random 24-bit values in each frame, and acceleration in every tenth. */
export function cytonFrames(count: number): Uint8Array {
  const random = new Random(1)
  const bytes = new Uint8Array(33 * count)
  for (let frame = 0; frame < count; frame++) {
    const at = 33 * frame
    for (let byte = 2; byte < (frame % 10 === 0 ? 32 : 26); byte++) bytes[at + byte] = random.below(256)
    bytes[at] = 0xa0
    bytes[at + 1] = frame
    bytes[at + 32] = 0xc0
  }
  return bytes
}
