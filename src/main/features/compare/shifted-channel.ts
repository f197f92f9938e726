import { REFERENCE_PREFIX } from '@shared/api/compare'
import { Channel } from '../../recording/channel'

export const referenceId = (channel: Channel): string => REFERENCE_PREFIX + channel.id

/** A channel of the reference on the shown session's time axis, in another unit. It shares the samples. */
export class ShiftedChannel extends Channel {
  override readonly id: string

  /** `drawn` is the original, or its filtered copy. */
  constructor(
    original: Channel,
    drawn: Channel,
    private readonly shift: number,
    { unit, factor }: { readonly unit: string; readonly factor: number },
  ) {
    super(REFERENCE_PREFIX + original.sourceId, original.spec, drawn.samples)
    this.id = referenceId(original)
    this.setup = { name: original.name, role: 'none', unit, gain: drawn.gain * factor, offset: drawn.offset * factor }
  }

  override timeAt(index: number): number {
    return super.timeAt(index) + this.shift
  }

  override times(from: number, to: number): Float64Array {
    return super.times(from, to).map((time) => time + this.shift)
  }

  override indexAt(time: number): number {
    return super.indexAt(time - this.shift)
  }
}
