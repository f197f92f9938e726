import { Recent } from '../recent'

// Long enough to hold a beat, nearly always.
const CELL_SECONDS = 1.5
const LEAST_COUNT = 3

/** How tall a beat is expected to be. */
export class PeakHeights {
  /** The median of each cell's tallest peak. It ignores past decisions, so it follows any change of size. */
  tall = 0
  /** The height of the smaller recent beats, which large ectopic beats do not raise. */
  small = 0
  private readonly cells = new Recent(5)
  private readonly beats = new Recent(9)
  private cellEnd = CELL_SECONDS
  private cellTallest = 0

  addPeak(time: number, height: number): void {
    for (; time > this.cellEnd; this.cellEnd += CELL_SECONDS) {
      if (this.cellTallest > 0) this.cells.add(this.cellTallest)
      this.cellTallest = 0
    }
    this.cellTallest = Math.max(this.cellTallest, height)
  }

  addBeat(height: number): void {
    this.beats.add(height)
  }

  /** `ahead` is the tallest undecided peak, which is the only estimate at the start. */
  update(ahead: number): void {
    const { cells, beats } = this
    this.tall = cells.count >= LEAST_COUNT ? cells.quantile(0.5) : Math.max(ahead, cells.quantile(0) || 0)
    this.small = beats.count >= LEAST_COUNT ? Math.min(this.tall, beats.quantile(0.25)) : this.tall
  }
}
