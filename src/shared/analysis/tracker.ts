import type { Detector, Method } from './method'
import { type Fault, Inspector, type Range } from './quality'

/** What lies between a mark and the one before it. */
export const Join = {
  /** A gap, a fault or noise: no interval. */
  broken: 0,
  /** A loss too short to hide a mark: good for the rate, left out of HRV. */
  bridged: 1,
  whole: 2,
} as const
export type Join = (typeof Join)[keyof typeof Join]

/** Indexes count from the tracker's first sample, lost ones included. */
export interface TrackerHost {
  mark(index: number, join: Join): void
  /** The state of the signal from `index` on. */
  fault(index: number, fault: Fault | null): void
  leadsOff?(index: number): boolean
  readonly range?: Range
}

// Samples go on in cells of this length, so that no result can depend on the size of the blocks that came in.
const CELL_SECONDS = 0.2

/** Runs a method's detector over one stretch of samples, around its losses and faults. */
export class Tracker {
  private readonly cell: Float64Array
  private readonly inspector: Inspector
  private cellStart = 0
  private used = 0
  private lastValue = NaN
  private missing = 0
  /** The starts of bridged losses that no mark has passed yet. */
  private bridges: number[] = []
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
    this.bridges = [...this.bridges.filter((index) => index > forgotten), first]
    for (let step = 1; step <= missing; step++) {
      this.cell[this.used++] = lastValue + ((value - lastValue) * step) / (missing + 1)
      if (this.used === this.cell.length) this.takeCell()
    }
  }

  private takeCell(): void {
    const cell = this.used === this.cell.length ? this.cell : this.cell.subarray(0, this.used)
    const seen = this.inspector.inspect(cell)
    const fault = this.host.leadsOff?.(this.cellStart) ? 'leads-off' : seen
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
    const { lastMark } = this
    const bridged = this.bridges.some((bridge) => bridge > lastMark && bridge <= index)
    const broken = index - lastMark > this.method.longestInterval * this.sampleRate
    this.lastMark = index
    this.host.mark(index, broken ? Join.broken : bridged ? Join.bridged : Join.whole)
  }
}
