import { type DecodeCounts, isUndecoded, NO_COUNTS } from '../../recording/decode-health'

const WINDOW_SECONDS = 2

/** Notices a live source whose bytes have given nothing for two seconds. */
export class DecodeWatch {
  failing = false
  private history: { time: number; counts: DecodeCounts }[] = []

  /** What had come by `start` is left out, as after a change of baud rate. */
  constructor(private readonly start: DecodeCounts = NO_COUNTS) {}

  /** Call it a few times a second. */
  update(time: number, total: DecodeCounts): void {
    const { history, start } = this
    const counts = {
      bytes: total.bytes - start.bytes,
      results: total.results - start.results,
      problems: total.problems - start.problems,
      rejectedBytes: total.rejectedBytes - start.rejectedBytes,
    }
    // Time counts from the first bytes.
    if (counts.bytes === 0) return
    history.push({ time, counts })
    while (history.length > 1 && time - history[1].time >= WINDOW_SECONDS) history.shift()
    const [oldest] = history
    if (time - oldest.time < WINDOW_SECONDS) return
    // After a good start, one burst of undecoded bytes between slow readings is not a failure.
    const arrivals = new Set(history.map((entry) => entry.counts.bytes)).size - 1
    const failing =
      counts.results === 0 ? isUndecoded(NO_COUNTS, counts) : arrivals > 2 && isUndecoded(oldest.counts, counts)
    // A pause in the bytes does not clear the warning.
    if (failing || counts.results > oldest.counts.results) this.failing = failing
  }
}
