import { meanOf } from '../../../util/averages'

/** Oscillometry works at this rate, whatever the source's. */
export const CURVE_RATE = 100

/** Evenly spaced cuff pressure in mmHg. */
export interface CuffCurve {
  readonly start: number
  readonly values: Float64Array
  /** Spans with no samples. They are bridged in `values`, and no beat that touches one counts. */
  readonly gaps: readonly (readonly [from: number, to: number])[]
  /** The smallest change that `values` can show, in mmHg. */
  readonly resolution: number
}

// Long enough to hide an upstroke, and longer than the period of the slowest usable source.
const MIN_GAP_SECONDS = 0.15

/** Averages samples of any rate and spacing into a trace. */
export class CuffCurveBuilder {
  private readonly sums: Float64Array
  private readonly counts: Uint32Array
  private before = NaN
  private smallestChange = Infinity

  constructor(
    private readonly start: number,
    end: number,
  ) {
    this.sums = new Float64Array(Math.floor((end - start) * CURVE_RATE) + 1)
    this.counts = new Uint32Array(this.sums.length)
  }

  add(times: Float64Array, values: Float64Array): void {
    for (let at = 0; at < values.length; at++) {
      const cell = Math.floor((times[at] - this.start) * CURVE_RATE + 1e-6)
      if (!Number.isFinite(values[at]) || cell < 0 || cell >= this.sums.length) continue
      this.sums[cell] += values[at]
      this.counts[cell]++
      const change = Math.abs(values[at] - this.before)
      if (change > 0 && change < this.smallestChange) this.smallestChange = change
      this.before = values[at]
    }
  }

  build(scale = 1): CuffCurve {
    const values = new Float64Array(this.sums.length)
    const gaps: [number, number][] = []
    const timeOf = (cell: number): number => this.start + cell / CURVE_RATE
    let [first, last] = [-1, -1]
    this.counts.forEach((count, cell) => {
      if (count === 0) return
      values[cell] = (scale * this.sums[cell]) / count
      if (first < 0) first = last = cell
      for (let between = last + 1; between < cell; between++)
        values[between] = values[last] + ((values[cell] - values[last]) * (between - last)) / (cell - last)
      if (cell - last > MIN_GAP_SECONDS * CURVE_RATE) gaps.push([timeOf(last), timeOf(cell)])
      last = cell
    })
    // Averaging several samples gains resolution.
    const averaged = Math.max(1, meanOf(this.counts))
    const resolution = (Math.abs(scale) * this.smallestChange) / Math.sqrt(averaged)
    const from = Math.max(0, first)
    return { start: timeOf(from), values: values.subarray(from, last + 1), gaps, resolution }
  }
}
