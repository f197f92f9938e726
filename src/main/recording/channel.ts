import {
  type ChannelSetup,
  type ChannelSpec,
  type ChannelSummary,
  type Role,
  roleFromName,
  type Statistics,
} from '@shared/model/channel'
import { isLeadAmong, mayBeLead } from '@shared/model/ecg-leads'
import { firstIndexWhere } from '@shared/util/search'
import { isRounding } from '@shared/util/rounding'
import { Summary } from './store/pyramid'
import type { Samples } from './store/samples'

/** Consecutive samples within one stretch. */
export interface Block {
  readonly index: number
  /** In the channel's unit; NaN where a sample was lost. The receiver may keep and change them. */
  readonly values: Float64Array
  /** The block opens a stretch: it is the first, or follows a pause or a change of rate. */
  readonly startsStretch: boolean
  /** The stretch's nominal rate, or else the channel's mean rate. */
  readonly sampleRate: number | null
}

/** A channel as everything downstream reads it: the stored samples, seen through the user's setup. */
export class Channel {
  readonly id: string
  /** Replaced as a whole on each change, so it can be compared by identity. */
  setup: ChannelSetup = {}
  /** Its samples come from a formula, so its blanks are no loss on the link. */
  readonly computed: boolean = false
  /** It has been removed or replaced, and can no longer be read. */
  retired = false

  constructor(
    readonly sourceId: string,
    public spec: ChannelSpec,
    readonly samples: Samples,
    /** All channels of its session. */
    private readonly company: readonly Channel[] = [],
  ) {
    this.id = `${sourceId}/${spec.formerName ?? spec.name}`
  }

  get name(): string {
    return this.setup.name ?? this.spec.name
  }

  get unit(): string {
    return this.setup.calibration?.unit ?? this.setup.unit ?? this.spec.unit
  }

  get role(): Role {
    return this.setup.role ?? this.spec.role ?? (this.isImpliedLead ? 'ecg' : roleFromName(this.name))
  }

  /** It is an ECG lead only because of the channels beside it, as V1 is beside II. */
  get isImpliedLead(): boolean {
    if ((this.setup.role ?? this.spec.role) !== undefined || !mayBeLead(this.name)) return false
    const ofSource = this.company.filter(({ sourceId }) => sourceId === this.sourceId)
    return isLeadAmong(this, ofSource)
  }

  get gain(): number {
    return this.setup.calibration?.gain ?? this.setup.gain ?? 1
  }

  get offset(): number {
    return this.setup.calibration?.offset ?? this.setup.offset ?? 0
  }

  get length(): number {
    return this.samples.length
  }

  /** Samples that are still to be computed. */
  get backlog(): number {
    return 0
  }

  get untimed(): boolean {
    return this.spec.untimed === true && this.samples.options.forcedRate === undefined
  }

  /** The latest nominal rate, or else the mean rate of the samples' own times. */
  get sampleRate(): number | null {
    if (this.untimed) return null
    const { stretches, pausedSeconds } = this.samples.timeline
    const nominal = stretches.at(-1)?.rate
    if (nominal) return nominal
    const seconds = this.lastTime - this.firstTime - pausedSeconds
    return seconds > 0 ? Number(((this.length - stretches.length) / seconds).toPrecision(9)) : null
  }

  get firstTime(): number {
    return this.timeAt(0)
  }

  get lastTime(): number {
    return this.timeAt(Math.max(0, this.length - 1))
  }

  /** `index` may be fractional. */
  timeAt(index: number): number {
    return this.samples.timeline.timeAt(index)
  }

  times(from: number, to: number): Float64Array {
    return this.samples.timeline.times(from, to)
  }

  /** The first sample at or after `time` that is still kept; `length` if there is none. */
  indexAt(time: number): number {
    return Math.max(this.samples.firstKept, this.samples.timeline.indexAt(time, this.length))
  }

  nearestIndex(time: number): number {
    const after = Math.min(this.indexAt(time), this.length - 1)
    return after > 0 && time - this.timeAt(after - 1) < this.timeAt(after) - time ? after - 1 : Math.max(0, after)
  }

  /** The samples whose times lie in [from, to], as indexes [first, end). */
  indexRange(from: number, to: number): [first: number, end: number] {
    return [this.indexAt(from), this.indexAt(to + 1e-8)]
  }

  /** Samples [from, to) as decoded, before scale and calibration. */
  readRaw(from: number, to: number): Float64Array {
    return this.samples.values.read(Math.max(0, from), Math.min(to, this.length))
  }

  read(from: number, to: number): Float64Array {
    const values = this.readRaw(from, to)
    const { gain, offset } = this
    if (gain !== 1 || offset !== 0) for (let at = 0; at < values.length; at++) values[at] = values[at] * gain + offset
    return values
  }

  /** The position, in the timeline's stretches, of the one that holds sample `index`. */
  stretchOf(index: number): number {
    const { stretches } = this.samples.timeline
    return Math.max(0, firstIndexWhere(stretches.length, (number) => stretches[number].index > index) - 1)
  }

  *blocks(from = 0, to = this.length, size = 16_384): Generator<Block> {
    const { stretches } = this.samples.timeline
    for (let index = from; index < to;) {
      const number = this.stretchOf(index)
      const end = Math.min(to, index + size, stretches[number + 1]?.index ?? Infinity)
      yield {
        index,
        values: this.read(index, end),
        startsStretch: index === stretches[number].index,
        sampleRate: this.untimed ? null : (stretches[number].rate ?? this.sampleRate),
      }
      index = end
    }
  }

  /** Of samples [from, to), at the same cost for any length. Null if there are none but lost ones. */
  statistics(from: number, to: number): Statistics | null {
    const summary = new Summary()
    this.samples.summarise(summary, from, to)
    const { count, sum, squares } = summary
    if (count === 0) return null
    const { gain, offset } = this
    const ends = [summary.min * gain + offset, summary.max * gain + offset]
    const mean = (this.samples.pyramid.pivot + sum / count) * gain + offset
    const spread = Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2)) * Math.abs(gain)
    const [min, max] = gain < 0 ? ends.reverse() : ends
    const deviation = isRounding(spread, mean) ? 0 : spread
    return { count, lost: to - from - count, min, max, mean, rms: Math.hypot(mean, deviation), deviation }
  }

  summary(measuredRate: number | null = null): ChannelSummary {
    const { id, sourceId, name, unit, role, setup, sampleRate } = this
    const { length: samples, lost: lostSamples, timeFault } = this.samples
    return {
      id,
      sourceId,
      declaredName: this.spec.name,
      name,
      unit,
      role,
      minor: this.spec.minor,
      setup,
      sampleRate,
      measuredRate,
      samples,
      lostSamples,
      timeFault,
    }
  }
}
