/** One inflation and the deflation after it, in seconds. A recording may hold only one of the two. */
export interface Cycle {
  readonly from: number
  readonly to: number
}

/** A rise or fall of this many mmHg is the pump or the valve, and no movement of the arm. */
const TURN = 25
const EMPTY = 15
/** Within this many mmHg, the pressure counts as unchanged. */
const LEVEL = 1.5
const REST_SECONDS = 30
export const MAX_CYCLE_SECONDS = 300

interface Mark {
  readonly time: number
  readonly pressure: number
}

/** Cuts a pressure signal into cycles, from its mean of each second. */
export class CycleFinder {
  /** When the pressure last reached a new high or low of the open cycle. */
  lastChange = 0
  private phase: 'idle' | 'rising' | 'falling' = 'idle'
  private low: Mark | null = null
  private high: Mark | null = null
  private from = 0
  private now = 0

  /** The cycle that is under way. */
  get open(): Cycle | null {
    return this.phase === 'idle' ? null : { from: Math.max(this.from, this.now - MAX_CYCLE_SECONDS), to: this.now }
  }

  /** Takes the second that ends at `time`. Gives the cycle that it closes, if any. */
  push(time: number, pressure: number): Cycle | null {
    const mark = { time, pressure }
    const [low, high] = [(this.low ??= mark), (this.high ??= mark)]
    this.now = time
    if (this.phase === 'idle') this.wait(mark, low, high)
    else if (this.phase === 'rising') this.rise(mark, low, high)
    else return this.fall(mark, low)
    return null
  }

  private wait(mark: Mark, low: Mark, high: Mark): void {
    if (mark.pressure > low.pressure + TURN) return this.begin('rising', low, mark)
    if (mark.pressure < high.pressure - TURN) return this.begin('falling', high, mark)
    if (mark.pressure < low.pressure + LEVEL) this.low = { ...mark, pressure: Math.min(mark.pressure, low.pressure) }
    if (mark.pressure > high.pressure - LEVEL) this.high = { ...mark, pressure: Math.max(mark.pressure, high.pressure) }
  }

  private begin(phase: 'rising' | 'falling', turn: Mark, mark: Mark): void {
    this.from = turn.time - 1
    this.enter(phase, mark)
  }

  private enter(phase: typeof this.phase, mark: Mark): void {
    this.phase = phase
    this.low = this.high = mark
    this.lastChange = mark.time
  }

  private rise(mark: Mark, low: Mark, high: Mark): void {
    if (mark.pressure > high.pressure + LEVEL) this.enter('rising', mark)
    else if (mark.pressure < high.pressure - TURN) this.enter('falling', mark)
    // A slow deflation is under way long before it has fallen by TURN.
    else if (mark.pressure < low.pressure - LEVEL) [this.low, this.lastChange] = [mark, mark.time]
  }

  private fall(mark: Mark, low: Mark): Cycle | null {
    const cycle = this.open
    if (cycle && mark.pressure > low.pressure + TURN) {
      this.begin('rising', low, mark)
      return { from: cycle.from, to: low.time }
    }
    if (mark.pressure < EMPTY || mark.time - this.lastChange > REST_SECONDS) {
      this.enter('idle', mark)
      return cycle
    }
    if (mark.pressure < low.pressure - LEVEL) this.enter('falling', mark)
    return null
  }
}
