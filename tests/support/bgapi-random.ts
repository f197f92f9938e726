import { bluegigaTable, type MessageSpec } from '@shared/protocols/bgapi/messages'
import { isArray } from '@shared/protocols/bgapi/types'
import type { Random } from '@shared/util/random'
import type { Sent } from './bgapi'

const ADVERT_TYPES = [1, 3, 7, 9, 10, 0x16, 0xff, 0x42]

/** A frame of each message, several times, with random values. With `misfits`, some are too short or too long. */
export function randomFrames(
  random: Random,
  specs: readonly MessageSpec[] = bluegigaTable().all,
  misfits = false,
): Sent[] {
  // Small values too, since those have names.
  const bytes = (count: number): number[] =>
    Array.from({ length: count }, () => random.below(random.below(2) ? 4 : 256))
  // Of few lengths, so that frames of one length differ in their structure.
  function advert(): number[] {
    const first = random.below(9)
    const parts = [first, 8 - first].map((size) => [size + 1, ADVERT_TYPES[random.below(8)], ...bytes(size)])
    return [...parts.flat(), ...bytes(2 * random.below(2))]
  }
  const repeats = ({ params }: MessageSpec): number =>
    params.some(({ type }) => type === 'advert') ? 80 : misfits ? 40 : 2
  return specs
    .flatMap((spec) => Array<MessageSpec>(repeats(spec)).fill(spec))
    .map(({ kind, device, classId, id, params }, at): Sent => {
      const whole = params.flatMap(({ wire, size, type }) => {
        if (!isArray(wire)) return bytes(size)
        const content = type === 'advert' ? advert() : bytes(2 * random.below(3))
        return [content.length, ...Array<number>(size - 1).fill(0), ...content]
      })
      const change = misfits ? random.below(6) : 2
      const payload =
        change === 0 ? whole.slice(0, -1 - random.below(3)) : change === 1 ? [...whole, ...bytes(2)] : whole
      const frame = [(kind === 'event' ? 0x80 : 0) | (device << 3), payload.length, classId, id, ...payload]
      return { direction: kind === 'command' ? 'tx' : 'rx', bytes: Uint8Array.from(frame), time: at * 0.00137 }
    })
}
