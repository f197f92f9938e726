import type { ChannelWriter } from '@shared/protocols/decoder'
import { type ColumnSnapshot, NumberColumn } from './columns'
import type { PageFile } from './page-file'
import { Pyramid, type PyramidSnapshot, type Summary } from './pyramid'
import { Timeline, type TimelineSnapshot } from './timeline'

export interface SamplesOptions {
  /** Replaces every time that the source gives. */
  readonly forcedRate?: number
  /** Counts samples without keeping them, for `info`. */
  readonly countOnly?: boolean
  /** Builds the pyramid only when a summary is asked for, as it seldom is without a plot. */
  readonly summariseOnDemand?: boolean
}

export interface SamplesSnapshot {
  readonly values: ColumnSnapshot
  readonly pyramid: PyramidSnapshot
  readonly timeline: TimelineSnapshot
  readonly lost: number
  readonly timeFault: string | null
}

// The pyramid catches up this often, while the samples are still in the processor's cache.
const SUMMARISE_EVERY = 4096

/** One channel's raw samples, their times and their pyramid. */
export class Samples implements ChannelWriter {
  readonly values: NumberColumn
  readonly timeline: Timeline
  readonly pyramid: Pyramid
  length = 0
  lost = 0
  timeFault: string | null = null
  private summarised = 0
  private readonly summariseEvery: number

  constructor(
    file: PageFile,
    readonly options: SamplesOptions = {},
  ) {
    this.summariseEvery = options.summariseOnDemand ? Infinity : SUMMARISE_EVERY
    this.values = new NumberColumn(file)
    this.timeline = new Timeline(file)
    this.pyramid = new Pyramid(file, this.values)
  }

  /** Samples before this one have been dropped, in part or whole. */
  get firstKept(): number {
    return Math.max(this.values.firstKept, this.timeline.firstKept, this.pyramid.firstKept)
  }

  begin(time: number, sampleRate: number, goesOn = false): void {
    const rate = this.options.forcedRate ?? sampleRate
    if (!goesOn || !this.timeline.leadsTo(this.length, time, rate)) this.timeline.begin(this.length, time, rate)
  }

  push(value: number): void {
    if (value !== value) this.lost++
    this.length++
    if (this.options.countOnly) return
    this.values.push(value)
    if (this.length - this.summarised >= this.summariseEvery) this.catchUp()
  }

  append(values: Float64Array): void {
    let lost = 0
    for (let at = 0; at < values.length; at++) if (values[at] !== values[at]) lost++
    this.lost += lost
    this.length += values.length
    if (this.options.countOnly) return
    this.values.append(values)
    if (this.length - this.summarised >= this.summariseEvery) this.catchUp()
  }

  skip(count: number): void {
    for (let done = 0; done < count; done++) this.push(NaN)
  }

  appendTimed(times: Float64Array, values: Float64Array): void {
    if (this.options.forcedRate === undefined) {
      for (let at = 0; at < values.length; at++) this.timeline.stamp(this.length + at, times[at])
    } else if (this.length === 0 && values.length > 0) {
      this.begin(times[0], this.options.forcedRate)
    }
    this.append(values)
  }

  pause(): void {
    this.timeline.pause()
  }

  distrust(reason: string | null): void {
    // A rate that the user states replaces the time base that was at fault.
    if (this.options.forcedRate === undefined) this.timeFault = reason
  }

  summarise(summary: Summary, from: number, to: number): void {
    if (this.summarised < this.length) this.catchUp()
    this.pyramid.summarise(summary, from, to)
  }

  snapshot(): SamplesSnapshot {
    this.catchUp()
    const { lost, timeFault } = this
    return {
      values: this.values.snapshot(),
      pyramid: this.pyramid.snapshot(),
      timeline: this.timeline.snapshot(),
      lost,
      timeFault,
    }
  }

  restore(snapshot: SamplesSnapshot): void {
    this.values.restore(snapshot.values)
    this.pyramid.restore(snapshot.pyramid)
    this.timeline.restore(snapshot.timeline)
    this.length = this.summarised = this.values.length
    this.lost = snapshot.lost
    this.timeFault = snapshot.timeFault
  }

  private catchUp(): void {
    this.pyramid.update()
    this.summarised = this.length
  }
}

/** New values at the times of another channel's samples. */
export class DerivedSamples extends Samples {
  override readonly timeline: Timeline

  constructor(pages: PageFile, original: Samples) {
    super(pages, original.options)
    this.timeline = original.timeline
  }
}
