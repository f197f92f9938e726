import type { SessionSummary } from '@shared/api/session'

/** What a source's steady stream changes in a summary. */
const COUNTERS = new Set([
  'end',
  'position',
  'bytesReceived',
  'bytesPerSecond',
  'samples',
  'sampleRate',
  'measuredRate',
])
// A reply or a single burst is over by then, and is shown at once.
const STREAM_TICKS = 3

/** Tells the summaries that only count a live stream on from those that have news. */
export class StreamPacer {
  private last = { bytes: 0, news: '' }
  private busyTicks = 0

  /** Call it with each tick's summary. */
  canWait(summary: SessionSummary): boolean {
    const bytes = summary.sources.reduce((total, { bytesReceived }) => total + bytesReceived, 0)
    this.busyTicks = bytes > this.last.bytes ? this.busyTicks + 1 : 0
    const isStream = this.busyTicks >= STREAM_TICKS
    const news = isStream ? JSON.stringify(summary, (key, value: unknown) => (COUNTERS.has(key) ? 0 : value)) : ''
    const canWait = isStream && news === this.last.news
    this.last = { bytes, news }
    return canWait
  }
}
