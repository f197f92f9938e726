import { isBacklog, STALL_SECONDS } from '../backlog'

// A link may hold bytes back for this long.
const LEAST_PAUSE_SECONDS = 2
// The usual lag is forgotten faster than any crystal drifts.
const LAG_DECAY = 0.05
const PACE = { share: 0.25, seconds: 0.3 }

/**
 * Tells when lines at a stated rate have stopped for a while, which their count cannot show. It goes by how far the
 * samples lag behind their arrival, and not by the silence, since a sketch may print a buffer every few seconds.
 */
export class PauseWatch {
  private first = { arrival: NaN, time: NaN }
  private last = { arrival: NaN, next: NaN }
  private usualLag = -Infinity

  constructor(private readonly rate: number) {}

  /** Whether `count` rounds that come at `arrival` follow a pause. */
  isPause(arrival: number, count: number): boolean {
    const { first, last, rate } = this
    const [late, silence] = [arrival - last.next - this.usualLag, arrival - last.arrival]
    if (!(Math.min(late, silence) > LEAST_PAUSE_SECONDS + 2 / rate) || count / rate >= late / 2) return false
    const seconds = last.arrival - first.arrival
    const keptPace = Math.abs(last.next - 1 / rate - first.time - seconds) <= PACE.share * seconds + PACE.seconds
    return keptPace && seconds >= 1 && (!isBacklog(count, 1 / rate) || silence >= STALL_SECONDS)
  }

  /** Rounds came at `arrival`. The first was given `time`. */
  note(arrival: number, time: number, count: number): void {
    if (Number.isNaN(this.first.arrival)) this.first = { arrival, time }
    const forgotten = LAG_DECAY * (arrival - this.last.arrival) || 0
    this.usualLag = Math.max(arrival - time, this.usualLag - forgotten)
    this.last = { arrival, next: time + count / this.rate }
  }
}
