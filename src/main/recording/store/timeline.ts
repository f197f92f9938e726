import { firstIndexWhere } from '@shared/util/search'
import { type ColumnSnapshot, NumberColumn } from './columns'
import type { PageFile } from './page-file'

/** Samples that follow on without a pause. `rate` is null where they brought their own times. */
export interface Stretch {
  readonly index: number
  readonly rate: number | null
}

/** Evenly spaced samples, from `index` until the next run. */
interface Run {
  index: number
  time: number
  period: number
}

export interface TimelineSnapshot {
  readonly runs: ColumnSnapshot
  readonly last: Run
  readonly stretches: readonly Stretch[]
  readonly pausedSeconds: number
}

const RUN_FIELDS = 3
// A timed sample joins the current run if it lies this close, which absorbs rounding and nothing more.
const TOLERANCE_SECONDS = 2e-9

/** Maps sample indexes to times and back. Even sampling costs one run, however long it lasts. */
export class Timeline {
  stretches: Stretch[] = []
  /** The time between stretches. */
  pausedSeconds = 0
  private readonly runs: NumberColumn
  private last: Run = { index: 0, time: 0, period: 0 }
  private firstTime = 0
  private pausePending = false

  constructor(file: PageFile) {
    this.runs = new NumberColumn(file)
  }

  /** Before this sample the runs have been dropped, and times are only an even spread from the first. */
  get firstKept(): number {
    const number = this.firstKeptRun
    return number > 0 ? this.run(number).index : 0
  }

  /** Samples from `index` on are evenly spaced. */
  begin(index: number, time: number, rate: number): void {
    const earliest = index > 0 ? this.timeAt(index - 1) + Math.min(this.last.period, 1 / rate) : time
    this.startStretch(index, Math.max(time, earliest), rate)
  }

  /** Whether the last stretch would give this sample this time anyway. */
  leadsTo(index: number, time: number, rate: number): boolean {
    return this.stretches.at(-1)?.rate === rate && Math.abs(this.timeAt(index) - time) < 0.01 / rate
  }

  pause(): void {
    this.pausePending = true
  }

  /** The sample at `index`, the next one, has this time. */
  stamp(index: number, time: number): void {
    const last = this.last
    const steps = index - last.index
    const previous = last.time + (steps - 1) * last.period
    if (this.pausePending || this.stretches.at(-1)?.rate !== null) {
      this.startStretch(index, index > 0 ? Math.max(time, previous) : time, null)
    } else if (steps === 1) {
      last.period = Math.max(0, time - last.time)
    } else if (Math.abs(previous + last.period - time) > TOLERANCE_SECONDS) {
      this.startRun({ index, time: Math.max(time, previous), period: Math.max(0, time - previous) })
    }
  }

  timeAt(index: number): number {
    const run = index >= this.last.index ? this.last : this.run(this.runWhere(0, index))
    return run.time + (index - run.index) * run.period
  }

  /** The times of [from, to). */
  times(from: number, to: number): Float64Array {
    const times = new Float64Array(Math.max(0, to - from))
    for (let number = this.runWhere(0, from), index = from; index < to; number++) {
      const run = this.run(number)
      const end = Math.min(to, this.runEnd(number))
      for (; index < end; index++) times[index - from] = run.time + (index - run.index) * run.period
    }
    return times
  }

  /** The first sample at or after `time`, of `length` samples. */
  indexAt(time: number, length: number): number {
    const number = this.runWhere(1, time - 2 * TOLERANCE_SECONDS)
    const run = this.run(number)
    const ahead = time - TOLERANCE_SECONDS - run.time
    const steps = ahead <= 0 ? 0 : Math.ceil(ahead / run.period)
    return Math.min(run.index + steps, this.runEnd(number), length)
  }

  snapshot(): TimelineSnapshot {
    return { runs: this.runs.snapshot(), last: this.last, stretches: this.stretches, pausedSeconds: this.pausedSeconds }
  }

  restore(snapshot: TimelineSnapshot): void {
    this.runs.restore(snapshot.runs)
    this.last = snapshot.last
    this.stretches = [...snapshot.stretches]
    this.pausedSeconds = snapshot.pausedSeconds
  }

  private startStretch(index: number, time: number, rate: number | null): void {
    if (this.stretches.at(-1)?.index === index) this.stretches.pop()
    else if (index > 0) this.pausedSeconds += time - this.timeAt(index - 1)
    this.stretches.push({ index, rate })
    this.pausePending = false
    this.startRun({ index, time, period: rate === null ? 0 : 1 / rate })
  }

  private startRun(run: Run): void {
    if (run.index === 0) this.firstTime = run.time
    if (run.index > this.last.index) {
      this.runs.push(this.last.index)
      this.runs.push(this.last.time)
      this.runs.push(this.last.period)
    }
    this.last = run
  }

  private get storedRuns(): number {
    return this.runs.length / RUN_FIELDS
  }

  private get firstKeptRun(): number {
    return Math.ceil(this.runs.firstKept / RUN_FIELDS)
  }

  private run(number: number): Run {
    if (number >= this.storedRuns) return this.last
    if (number < this.firstKeptRun) {
      const { index, time } = this.run(this.firstKeptRun)
      return { index: 0, time: this.firstTime, period: (time - this.firstTime) / index }
    }
    const at = number * RUN_FIELDS
    return { index: this.runs.at(at), time: this.runs.at(at + 1), period: this.runs.at(at + 2) }
  }

  private runEnd(number: number): number {
    return number >= this.storedRuns ? Infinity : this.run(number + 1).index
  }

  /** The last run whose field (0 index, 1 time) is at most `value`, or else the first run. */
  private runWhere(field: 0 | 1, value: number): number {
    if (value >= (field === 0 ? this.last.index : this.last.time)) return this.storedRuns
    const beyond = firstIndexWhere(this.storedRuns, (number) => this.runs.at(number * RUN_FIELDS + field) > value)
    // The last dropped run stands for all of them.
    return Math.max(0, beyond - 1, this.firstKeptRun - 1)
  }
}
