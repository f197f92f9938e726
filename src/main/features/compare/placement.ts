import type { TimeSpan } from '../../recording/common-span'

/** Where the reference lies on the time axis of one session. */
export class Placement {
  shift = 0
  /** While it stays in view: how far the user has moved it from where it would be. */
  private moved: number | null = null

  /** `extent` is the reference's, in its own time. */
  constructor(private readonly extent: TimeSpan) {}

  get staysInView(): boolean {
    return this.moved !== null
  }

  fix(shift: number): void {
    this.shift = shift
    this.moved = null
  }

  move(seconds: number): void {
    this.shift += seconds
    if (this.moved !== null) this.moved += seconds
  }

  /** Lays its start on that of a file, unless none of it would then be in view. */
  startWith(origin: number, view: TimeSpan | undefined): void {
    const { from, to } = this.extent
    const shift = origin - from
    this.fix(view && to + shift <= view.from ? view.from - from : shift)
  }

  stayIn(view: TimeSpan): void {
    this.moved = 0
    this.keepUpWith(view)
  }

  /** Shows its end, where a board has settled. One that is shorter than the view starts at the left edge. */
  keepUpWith(view: TimeSpan): void {
    if (this.moved !== null) this.shift = Math.min(view.to - this.extent.to, view.from - this.extent.from) + this.moved
  }
}
