import { withUnit } from '../../util/format'
import { type Corners, LOWEST_CORNER_HZ, NO_FILTER, sectionsOf } from '../display-filter'
import { Filter } from '../filters'

const MAX_AVERAGED_SAMPLES = 1_000_000

/** Works in place on samples that follow on without a blank. After a blank it is reset. */
export interface Memory {
  apply(values: Float64Array, times: Float64Array): unknown
  reset(): void
}

/** A function of a signal's past. Its other arguments are plain numbers. */
export interface OverTime {
  readonly parameters: readonly string[]
  /** Why it cannot run with these numbers. The rate is null while it is not known. */
  objection(numbers: number[], rate: number | null): string | null
  start(numbers: number[], rate: number): Memory
}

class Derivative implements Memory {
  private value = NaN
  private time = NaN

  apply(values: Float64Array, times: Float64Array): void {
    for (let at = 0; at < values.length; at++) {
      const value = values[at]
      values[at] = (value - this.value) / (times[at] - this.time)
      this.value = value
      this.time = times[at]
    }
  }

  reset(): void {
    this.value = NaN
  }
}

/** Never subtracts from a running sum, in which one huge sample would leave its rounding error behind. */
class MovingAverage implements Memory {
  /** Before `next`, this round's samples. From there on, the sums of the last round's samples up to its end. */
  private readonly ring: Float64Array
  private next = 0
  private sum = 0
  private isFull = false

  constructor(private readonly count: number) {
    this.ring = new Float64Array(count + 1)
  }

  apply(values: Float64Array): void {
    const { ring, count } = this
    for (let at = 0; at < values.length; at++) {
      this.sum += ring[this.next++] = values[at]
      this.isFull ||= this.next === count
      values[at] = this.isFull ? (this.sum + ring[this.next]) / count : NaN
      if (this.next < count) continue
      for (let back = count - 1; back > 0; back--) ring[back] += ring[back + 1]
      this.next = this.sum = 0
    }
  }

  reset(): void {
    this.next = this.sum = 0
    this.isFull = false
  }
}

const filter = (parameters: string[], corners: (hz: number[]) => Partial<Corners>): OverTime => ({
  parameters,
  objection(hz, rate) {
    if (Math.min(...hz) < LOWEST_CORNER_HZ) return `the frequency must be ${LOWEST_CORNER_HZ} Hz or more.`
    if (hz[0] >= hz[1]) return 'the lower corner comes first.'
    if (rate === null || Math.max(...hz) < rate / 2) return null
    return `${Math.max(...hz)} Hz is not below half the sample rate, which is ${withUnit(rate / 2, 'Hz', 4)}.`
  },
  start: (hz, rate) => new Filter(sectionsOf({ ...NO_FILTER, ...corners(hz) }, rate)),
})

export const OVER_TIME = new Map<string, OverTime>(
  Object.entries({
    derivative: { parameters: [], objection: () => null, start: () => new Derivative() },
    average: {
      parameters: ['seconds'],
      objection([seconds], rate) {
        if (seconds <= 0) return 'the time must be above 0 s.'
        if (rate === null) return null
        if (Math.round(seconds * rate) < 1) return `${seconds} s is less than one sample.`
        return seconds * rate > MAX_AVERAGED_SAMPLES
          ? `${seconds} s is over the limit of ${MAX_AVERAGED_SAMPLES.toLocaleString('en-US')} samples.`
          : null
      },
      start: ([seconds], rate) => new MovingAverage(Math.round(seconds * rate)),
    },
    highpass: filter(['Hz'], ([highPassHz]) => ({ highPassHz })),
    lowpass: filter(['Hz'], ([lowPassHz]) => ({ lowPassHz })),
    bandpass: filter(['low Hz', 'high Hz'], ([highPassHz, lowPassHz]) => ({ highPassHz, lowPassHz })),
    notch: filter(['Hz'], ([notchHz]) => ({ notchHz })),
  } satisfies Record<string, OverTime>),
)
