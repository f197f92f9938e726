/** Why a signal gives no rate. */
export const FAULTS = {
  flat: 'The signal is flat. Check the sensor and its wiring.',
  clipped: 'The signal is clipped. Lower the gain, or check the contact.',
  'leads-off': 'The leads are off. Check the electrodes.',
  hum: 'Mains hum and little else: the leads may be off.',
  noise: 'The signal is only noise.',
  lost: 'Samples are missing.',
  slow: 'The sample rate is too low.',
  short: 'There is too little signal.',
  'test-signal': 'The test signal is on.',
} as const
export type Fault = keyof typeof FAULTS

export type Range = readonly [low: number, high: number]

// Without known limits, one level alone may be a clean baseline; clipping shows as time spent at both ends.
const LEAST_SHARE_AT_EACH_END = 0.04
// A converter with no signal still flickers by a step each way.
const FLAT_LEVELS = 3

/** Judges the last few cells of a signal for flatness and clipping. */
export class Inspector {
  private readonly lows: Float64Array
  private readonly highs: Float64Array
  private readonly atLow: Float64Array
  private readonly atHigh: Float64Array
  private cells = 0
  /** The distinct values of the last `plainCells` cells. */
  private readonly levels = new Float64Array(FLAT_LEVELS)
  private levelCount = 0
  private plainCells = 0

  constructor(
    private readonly size: number,
    private readonly clippedShare: number,
    private readonly range: Range = [-Infinity, Infinity],
  ) {
    ;[this.lows, this.highs, this.atLow, this.atHigh] = Array.from({ length: 4 }, () => new Float64Array(size))
  }

  inspect(cell: Float64Array): Fault | null {
    this.add(cell)
    this.countLevels(cell)
    const { lows, highs } = this
    const count = Math.min(this.cells, this.size)
    let low = Infinity
    let high = -Infinity
    for (let at = 0; at < count; at++) {
      if (lows[at] < low) low = lows[at]
      if (highs[at] > high) high = highs[at]
    }
    const lowIsRail = low <= this.range[0]
    const highIsRail = high >= this.range[1]
    if (low === high && (lowIsRail || highIsRail)) return 'clipped'
    if (2 * count < this.size) return null
    let atLow = 0
    let atHigh = 0
    for (let at = 0; at < count; at++) {
      if (lows[at] === low) atLow += this.atLow[at] / count
      if (highs[at] === high) atHigh += this.atHigh[at] / count
    }
    const atBoth = low < high && Math.min(atLow, atHigh) >= LEAST_SHARE_AT_EACH_END
    const clipped = (atBoth || lowIsRail ? atLow : 0) + (atBoth || highIsRail ? atHigh : 0)
    // Two levels that both last mean that the signal swings from rail to rail.
    if (this.plainCells >= count) return atBoth && this.levelCount === 2 ? 'clipped' : 'flat'
    return clipped >= this.clippedShare ? 'clipped' : null
  }

  private countLevels(cell: Float64Array): void {
    const { levels } = this
    if (this.plainCells++ === 0) this.levelCount = 0
    for (let at = 0; at < cell.length && this.plainCells > 0; at++) {
      let known = 0
      while (known < this.levelCount && levels[known] !== cell[at]) known++
      if (known === FLAT_LEVELS) this.plainCells = 0
      else if (known === this.levelCount) levels[this.levelCount++] = cell[at]
    }
  }

  private add(cell: Float64Array): void {
    let low = Infinity
    let high = -Infinity
    let atLow = 0
    let atHigh = 0
    for (let at = 0; at < cell.length; at++) {
      const value = cell[at]
      if (value <= low) {
        atLow = value === low ? atLow + 1 : 1
        low = value
      }
      if (value >= high) {
        atHigh = value === high ? atHigh + 1 : 1
        high = value
      }
    }
    const slot = this.cells++ % this.size
    this.lows[slot] = low
    this.highs[slot] = high
    this.atLow[slot] = atLow / cell.length
    this.atHigh[slot] = atHigh / cell.length
  }
}
