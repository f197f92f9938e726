import { tmpdir } from 'node:os'
import type { Method } from '@shared/analysis/method'
import { type Fault, FAULTS, type Range } from '@shared/analysis/quality'
import { leadsOffState, testSignalState } from '@shared/protocols/lead-state'
import { type Join, Tracker } from '@shared/analysis/tracker'
import type { Block, Channel } from '../../recording/channel'
import type { Session } from '../../recording/session'
import { PageFile } from '../../recording/store/page-file'
import type { Job } from '../../system/job'
import { TimeSeries } from '../../recording/store/time-series'

const FAULT_CODES = Object.keys(FAULTS) as Fault[]
// Samples that bring their own times are taken as evenly spaced. A longer step than both of these is a gap.
const GAP_SECONDS = 0.25
const GAP_PERIODS = 5
// The mean rate of such samples settles while they arrive. The detector starts anew when it is this far off.
const RATE_DRIFT = 0.2
const PIECE = 4096

export const hasDrifted = (from: number, to: number, share: number): boolean => Math.abs(to / from - 1) > share

/** The marks and faults of one channel, found as its samples come. Live, replay, export and `analyze` all use it. */
export class Measurement {
  /** Each mark's time, and how it joins the one before. */
  readonly marks: TimeSeries
  private readonly faults: TimeSeries
  private tracker: Tracker | null = null

  constructor(
    private readonly session: Session,
    readonly channel: Channel,
    readonly method: Method,
    private readonly pages = PageFile.temporary(tmpdir()),
  ) {
    this.marks = new TimeSeries(pages)
    this.faults = new TimeSeries(pages)
  }

  consume({ index, values, startsStretch, sampleRate }: Block): void {
    if (sampleRate === null) return
    if (startsStretch || hasDrifted(this.tracker?.sampleRate ?? sampleRate, sampleRate, RATE_DRIFT)) this.finish()
    if (sampleRate < this.method.minimumRate) return this.noteFault(index, 'slow')
    let done = 0
    const feed = (end: number): void => {
      if (end > done) (this.tracker ??= this.track(index + done, sampleRate)).push(values.subarray(done, end))
      done = end
    }
    for (const jump of this.jumpsWithin(index, index + values.length, sampleRate)) {
      feed(jump - index)
      this.finish()
    }
    feed(values.length)
  }

  /** Flushes the marks that the detector still holds. More samples may follow. */
  finish(): void {
    this.tracker?.finish()
    this.tracker = null
  }

  close(): void {
    this.pages.close()
  }

  markTimes(from = -Infinity, to = Infinity): Float64Array {
    return this.marks.times.read(...this.marks.range(from, to))
  }

  /** Calls `visit` for each mark of [first, end) but the first, with the seconds since the one before. */
  eachInterval(first: number, end: number, visit: (seconds: number, join: Join, time: number) => void): void {
    for (let start = first; start < end - 1; start += PIECE) {
      const stop = Math.min(end, start + PIECE + 1)
      const times = this.marks.times.read(start, stop)
      const joins = this.marks.values.read(start, stop)
      for (let at = 1; at < times.length; at++) visit(times[at] - times[at - 1], joins[at] as Join, times[at])
    }
  }

  faultAt(time: number): Fault | null {
    const count = this.faults.countUpTo(time)
    return count > 0 ? (FAULT_CODES[this.faults.values.at(count - 1)] ?? null) : null
  }

  /** How long each fault lasts within [from, to]. */
  faultSeconds(from: number, to: number): Map<Fault, number> {
    const { times, values, length } = this.faults
    const seconds = new Map<Fault, number>()
    for (let at = Math.max(0, this.faults.countUpTo(from) - 1); at < length && times.at(at) <= to; at++) {
      const fault = FAULT_CODES[values.at(at)]
      const lasted = Math.min(to, at + 1 < length ? times.at(at + 1) : to) - Math.max(from, times.at(at))
      if (fault) seconds.set(fault, (seconds.get(fault) ?? 0) + lasted)
    }
    return seconds
  }

  private jumpsWithin(first: number, end: number, sampleRate: number): number[] {
    const { channel } = this
    if (channel.samples.timeline.stretches[channel.stretchOf(first)].rate !== null) return []
    const start = Math.max(0, first - 1)
    const times = channel.times(start, end)
    const longest = Math.max(GAP_SECONDS, GAP_PERIODS / sampleRate)
    const jumps: number[] = []
    for (let at = 1; at < times.length; at++) if (times[at] - times[at - 1] > longest) jumps.push(start + at)
    return jumps
  }

  private noteFault(index: number, fault: Fault | null): void {
    const time = this.channel.timeAt(index)
    if (fault !== this.faultAt(time)) this.faults.add(time, fault ? FAULT_CODES.indexOf(fault) : -1)
  }

  private track(first: number, sampleRate: number): Tracker {
    const { channel, marks } = this
    const source = this.session.sources.get(channel.sourceId)
    const testSignal = testSignalState(channel.spec.name)
    const isSet = (key: typeof leadsOffState, index: number): boolean =>
      source?.states.has(key.name) === true && source.stateAt(key, channel.timeAt(first + index)) === true
    return new Tracker(this.method, sampleRate, {
      range: rangeOf(channel),
      mark: (index, join) => marks.add(channel.timeAt(first + index), join),
      fault: (index, fault) => this.noteFault(first + index, fault),
      reported: (index) =>
        isSet(testSignal, index) ? 'test-signal' : isSet(leadsOffState, index) ? 'leads-off' : null,
    })
  }
}

function rangeOf({ spec, gain, offset }: Channel): Range | undefined {
  const ends = spec.range?.map((end) => end * gain + offset)
  return ends && [Math.min(...ends), Math.max(...ends)]
}

/** Measures a channel from its first sample to its last, and closes the measurement after `use`. */
export async function withMeasurement<Result>(
  measurement: Measurement,
  job: Job,
  use: (measurement: Measurement) => Result,
): Promise<Result> {
  try {
    const { channel } = measurement
    for (const block of channel.blocks()) {
      measurement.consume(block)
      await job.checkpoint(block.index / channel.length)
    }
    measurement.finish()
    return use(measurement)
  } finally {
    measurement.close()
  }
}
