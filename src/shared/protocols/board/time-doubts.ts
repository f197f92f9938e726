import { formatNumber, plural } from '../../util/format'

const RATE_CHECK = { after: 1, over: 4, share: 0.08, seconds: 0.3 }
// Chance does not lose the same number of frames this often in a row.
const ALIKE_LOSSES = 8
const ALIKE_WRAPS = 2

export interface TimeFault {
  readonly kind: 'rate' | 'counter' | 'time field' | 'wrap'
  readonly message: string
}

/** Watches for signs that a description's rate or counter is not the board's, which makes all times wrong. */
export class TimeDoubts {
  /** The samples have lately kept pace with a clock. */
  keepsPace = false
  private rateFault: TimeFault | null = null
  private stepFault: TimeFault | null = null
  private from: { clock: number; ticks: number; settled: boolean } | null = null
  private loss = { frames: 0, nextTick: NaN, run: 0 }
  private wrap = { count: NaN, run: 0 }

  get fault(): TimeFault | null {
    return this.stepFault ?? this.rateFault
  }

  /** The samples' time has been set anew. */
  restart(): void {
    this.from = null
    this.keepsPace = false
  }

  /** Compares the rate with a clock. The first second is left out, since it may bring what the link had stored. */
  compare(clock: number, allTicks: number, tickRate: number, frameSeconds: number): void {
    if (Number.isNaN(clock)) return
    const from = (this.from ??= { clock, ticks: allTicks, settled: false })
    const seconds = clock - from.clock
    if (!from.settled && seconds >= RATE_CHECK.after) this.from = { clock, ticks: allTicks, settled: true }
    if (!from.settled || seconds < RATE_CHECK.over) return
    const ticks = allTicks - from.ticks
    this.keepsPace =
      Math.abs(ticks / tickRate - seconds) <= RATE_CHECK.share * seconds + RATE_CHECK.seconds + frameSeconds
    if (this.keepsPace) this.rateFault = null
    else
      this.rateFault ??= {
        kind: 'rate',
        message: `The board sends about ${formatNumber(ticks / seconds, 3)} samples/s, not the stated ${formatNumber(tickRate)}. Set its sample rate.`,
      }
  }

  /** `frames` were lost at `tick`, and the frame after them lasts `frameTicks`. */
  noteLoss(frames: number, tick: number, frameTicks: number, shownBy: 'counter' | 'time field'): void {
    const run = frames === this.loss.frames && tick === this.loss.nextTick ? this.loss.run + 1 : 1
    this.loss = { frames, nextTick: tick + (frames + 1) * frameTicks, run }
    if (run !== ALIKE_LOSSES) return
    const cure =
      shownBy === 'counter'
        ? `If it goes up by ${frames + 1} by design, give it that "step".`
        : 'The stated rate is probably too high.'
    this.stepFault = {
      kind: shownBy,
      message: `By the ${shownBy}, ${plural(frames, 'frame')} went missing after every frame. ${cure}`,
    }
  }

  /** The counter went to 0 where `expected` was due. */
  noteWrap(expected: number): void {
    this.wrap = { count: expected, run: expected === this.wrap.count ? this.wrap.run + 1 : 1 }
    if (this.wrap.run === ALIKE_WRAPS)
      this.stepFault = {
        kind: 'wrap',
        message: `The counter keeps starting again after ${expected} frames. If it does so by design, give it a "wrap".`,
      }
  }
}
