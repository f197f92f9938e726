import { type Capture, partOf } from '@shared/analysis/boards/capture'
import { concatBytes } from '@shared/util/bytes'

// Seconds of a fast serial line, which is enough to measure its rate.
export const CAPTURE_BYTES = 256 * 1024
const MAX_DELIVERIES = 8192

/** What a link delivered, with the times and the boundaries, up to a bounded size. */
export class Deliveries {
  private kept: { bytes: Uint8Array; time: number }[] = []
  private size = 0

  get isFull(): boolean {
    return this.size >= CAPTURE_BYTES || this.kept.length >= MAX_DELIVERIES
  }

  add(bytes: Uint8Array, time: number): void {
    this.kept.push({ bytes: new Uint8Array(bytes), time })
    this.size += bytes.length
    // Dropping many at once keeps the cost for each small.
    if (this.size > 2 * CAPTURE_BYTES || this.kept.length > 2 * MAX_DELIVERIES) this.dropOldest()
  }

  capture(keepsPackets: boolean, side: 'first' | 'last'): Capture {
    const { kept } = this
    let end = 0
    const ends = Float64Array.from(kept, ({ bytes }) => (end += bytes.length))
    const times = Float64Array.from(kept, ({ time }) => time)
    return partOf(
      { bytes: concatBytes(kept.map(({ bytes }) => bytes)), ends, times, keepsPackets },
      side,
      CAPTURE_BYTES,
    )
  }

  private dropOldest(): void {
    const { kept } = this
    let count = 0
    while (this.size - kept[count].bytes.length >= CAPTURE_BYTES || kept.length - count > MAX_DELIVERIES)
      this.size -= kept[count++].bytes.length
    this.kept = kept.slice(count)
  }
}
