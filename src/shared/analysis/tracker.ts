import type { Detector, Method } from './method'
import { type Fault, Inspector, type Range } from './quality'
import { Recent } from './recent'

/** What lies between a mark and the one before it. */
export const Join = {
  /** A gap, a fault, noise, or a loss that may hide a mark: no interval. */
  broken: 0,
  /** A slight loss: good for the rate, left out of HRV. */
  bridged: 1,
  whole: 2,
} as const
export type Join = (typeof Join)[keyof typeof Join]

/** Indexes count from the tracker's first sample, lost ones included. */
export interface TrackerHost {
  mark(index: number, join: Join): void
  /** The state of the signal from `index` on. */
  fault(index: number, fault: Fault | null): void
  /** What the device itself reports, which outranks what the samples look like. */
  reported?(index: number): Fault | null
  readonly range?: Range
}

// Samples go on in cells of this length, so that no result can depend on the size of the blocks that came in.
const CELL_SECONDS = 0.2
/** With more of its samples lost than this, an interval does not count. */
export const HEAVY_LOSS = 1 / 3
// A loss of this share of the longest bridge can flatten a mark. An interval this much longer than usual then hides one.
const FLATTENING_BRIDGE = 0.25
const HIDING_INTERVAL = 1.6
// A loss of this share can hide a whole mark. It is looked for this near, as a share of the interval, to where one is
// due.
const SWALLOWING_BRIDGE = 0.5
const DUE_WITHIN = 0.04

/** Runs a method's detector over one stretch of samples, around its losses and faults. */
export class Tracker {
  private readonly cell: Float64Array
  private readonly inspector: Inspector
  private cellStart = 0
  private used = 0
  private lastValue = NaN
  private missing = 0
  /** Bridged losses that no mark has passed yet, oldest first. */
  private readonly bridges: { readonly start: number; readonly length: number }[] = []
  private readonly intervals = new Recent(9)
  private detector: Detector | null = null
  private lastMark = -Infinity
  private fault: Fault | null | undefined

  constructor(
    private readonly method: Method,
    readonly sampleRate: number,
    private readonly host: TrackerHost,
  ) {
    this.cell = new Float64Array(Math.max(1, Math.round(sampleRate * CELL_SECONDS)))
    const cells = Math.ceil((method.inspection * sampleRate) / this.cell.length)
    this.inspector = new Inspector(cells, method.clippedShare, host.range)
  }

  /** NaN stands for a lost sample. */
  push(values: Float64Array): void {
    const { cell } = this
    for (let at = 0; at < values.length;) {
      if (!Number.isFinite(values[at])) {
        this.lose()
        at++
        continue
      }
      if (this.missing > 0) this.resume(values[at])
      let { used } = this
      const end = Math.min(values.length, at + cell.length - used)
      while (at < end && Number.isFinite(values[at])) cell[used++] = values[at++]
      this.used = used
      this.lastValue = cell[used - 1]
      if (used === cell.length) this.takeCell()
    }
  }

  finish(): void {
    if (this.used > 0) this.takeCell()
    this.endRun()
  }

  private lose(): void {
    if (++this.missing <= this.method.longestBridge * this.sampleRate || this.fault === 'lost') return
    this.finish()
    this.lastValue = NaN
    this.setFault('lost')
  }

  private resume(value: number): void {
    const { missing, lastValue } = this
    this.missing = 0
    if (Number.isNaN(lastValue)) {
      this.cellStart += missing
      this.fault = undefined
      return
    }
    const first = this.cellStart + this.used
    const forgotten = first - (this.method.longestInterval + this.method.delay) * this.sampleRate
    while (this.bridges.length > 0 && this.bridges[0].start <= forgotten) this.bridges.shift()
    this.bridges.push({ start: first, length: missing })
    for (let step = 1; step <= missing; step++) {
      this.cell[this.used++] = lastValue + ((value - lastValue) * step) / (missing + 1)
      if (this.used === this.cell.length) this.takeCell()
    }
  }

  private takeCell(): void {
    const cell = this.used === this.cell.length ? this.cell : this.cell.subarray(0, this.used)
    const seen = this.inspector.inspect(cell)
    const fault = this.host.reported?.(this.cellStart) ?? seen
    // Marks still held when these are noticed lie within them.
    if (seen) this.detector = null
    if (fault) this.endRun()
    else (this.detector ??= this.startRun()).push(cell)
    this.setFault(fault)
    this.cellStart += this.used
    this.used = 0
  }

  private setFault(fault: Fault | null): void {
    if (fault !== this.fault) this.host.fault(this.cellStart, fault)
    this.fault = fault
  }

  private startRun(): Detector {
    const first = this.cellStart
    const reject = (): void => void (this.lastMark = -Infinity)
    reject()
    return this.method.createDetector(this.sampleRate, {
      mark: (index) => this.mark(first + Math.max(0, index)),
      reject,
    })
  }

  private endRun(): void {
    this.detector?.finish()
    this.detector = null
  }

  private mark(index: number): void {
    const interval = index - this.lastMark
    // Such intervals must not set the usual length, or a loss at every second mark would halve the rate.
    const suspect = Number.isFinite(interval) && this.hasLossWhereMarksAreDue(interval)
    const join = this.joinUpTo(index, suspect)
    if (Number.isFinite(interval) && !suspect) this.intervals.add(interval)
    this.lastMark = index
    this.host.mark(index, join)
  }

  /** If the interval since the last mark were really two or three. */
  private hasLossWhereMarksAreDue(interval: number): boolean {
    const shortest = SWALLOWING_BRIDGE * this.method.longestBridge * this.sampleRate
    const isLost = (share: number): boolean =>
      this.bridges.some(
        ({ start, length }) =>
          length >= shortest &&
          Math.abs(start + length / 2 - this.lastMark - share * interval) <= length / 2 + DUE_WITHIN * interval,
      )
    return isLost(1 / 2) || (isLost(1 / 3) && isLost(2 / 3))
  }

  private joinUpTo(index: number, suspect: boolean): Join {
    const interval = index - this.lastMark
    const usual = this.intervals.quantile(0.4)
    if (interval > this.method.longestInterval * this.sampleRate || (suspect && !(usual > 0))) return Join.broken
    let lost = 0
    let longest = 0
    for (const { start, length } of this.bridges) {
      if (start <= this.lastMark || start > index) continue
      lost += length
      longest = Math.max(longest, length)
    }
    if (lost === 0) return Join.whole
    const canFlatten = longest >= FLATTENING_BRIDGE * this.method.longestBridge * this.sampleRate
    const hides = canFlatten && interval > HIDING_INTERVAL * usual
    return hides || lost > HEAVY_LOSS * interval ? Join.broken : Join.bridged
  }
}
