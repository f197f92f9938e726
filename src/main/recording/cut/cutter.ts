import type { Marker } from '@shared/model/event'
import { UserError } from '@shared/util/errors'
import { systemClock } from '../../system/clock'
import { causeOf } from '../../system/file-errors'
import type { Job } from '../../system/job'
import { writeWhole } from '../../system/write-file'
import { setAnnotationsAside } from '../annotations'
import type { Entry } from '../entry'
import { inForce, sourcesInForce } from '../in-force'
import { Recorder, type RecorderOptions } from '../recorder'
import { Session } from '../session'
import type { SampleTimes } from './entry-feed'
import type { Cut, EntryRange } from './entry-range'
import { ReaderCopy } from './reader-copy'

/** These are copied as they came. All other kinds are edits, of which only the outcome is carried. */
export const isStreamed = (entry: Entry): entry is Extract<Entry, { sourceId: string }> =>
  entry.kind === 'bytes' || entry.kind === 'source' || entry.kind === 'link' || entry.kind === 'event'

// Control characters other than NUL, white space and the escape of a terminal's colours.
const isBinaryByte = (byte: number): boolean => (byte > 0 && byte < 9) || (byte > 13 && byte < 32 && byte !== 27)

/** A capture's last line counts even with no line end, so a number that the cut leaves unfinished would be misread. */
function withoutUnfinishedText(entry: Entry): Entry {
  if (entry.kind !== 'bytes' || entry.port !== '' || entry.bytes.some(isBinaryByte)) return entry
  const text = Buffer.from(entry.bytes).toString('latin1')
  const kept = /^[^]*[\r\n]/.exec(text) ?? /^[^]*[,;\t ]/.exec(text)
  return kept ? { ...entry, bytes: entry.bytes.subarray(0, kept[0].length) } : entry
}

/** Writes a range of a feed's entries as a recording that decodes by itself. */
export class Cutter {
  readonly recorder: Recorder
  /** Decodes what comes before the range, for the decoders' state at its start. */
  private readonly leadIn = new Session(undefined, { countOnly: true })
  private readonly copy: ReaderCopy
  private readonly markersAhead: Marker[]
  private readonly markerOrigins = new Map<string, number>()
  /** Nothing is left off at the start, so both time axes stay as they are. */
  private readonly keepsAxes: boolean
  private readonly countsSamples: boolean
  private editsWritten: string | null = null
  private reach = -Infinity
  private count = 0

  constructor(
    private readonly cut: Cut,
    private readonly range: EntryRange,
    options: Omit<RecorderOptions, 'origin' | 'sampleOrigin'>,
  ) {
    const { shown, feed } = cut
    const { origin, untimed, first } = range
    this.copy = new ReaderCopy(range)
    this.keepsAxes = first === 0 && feed.start.sources.length === 0 && origin === 0
    this.countsSamples = shown.channels.some((channel) => channel.untimed)
    this.markersAhead = this.markers().reverse()
    const startedAtMs = shown.startedAtMs === null ? null : Math.round(shown.startedAtMs + origin * 1000)
    this.recorder = new Recorder({ ...options, origin, sampleOrigin: origin, startedAtMs, untimed })
    for (const entry of feed.start.sources) this.leadIn.apply(entry)
  }

  get isPastRange(): boolean {
    return this.count > this.range.last
  }

  /** Takes the feed's entries, from its first. */
  readonly take = (entry: Entry, samples: SampleTimes | null): void => {
    const index = this.count++
    if (!isStreamed(entry) || !this.cut.shown.sources.has(entry.sourceId) || index > this.range.last) return
    if (index < this.range.first) return this.leadIn.apply(entry)
    this.begin()
    if (!this.keepsAxes) this.align(samples, this.copy.decode(entry))
    const endsCapture = this.range.untimed && index === this.range.last
    this.recorder.write(this.stamped(endsCapture ? withoutUnfinishedText(entry) : entry, samples))
  }

  /** Writes the markers, and any edits made meanwhile. The recorder can then be closed, or go on live. */
  finish(): void {
    const { recorder, cut, range } = this
    this.begin()
    const latest = recorder.sampleOrigin
    for (const { id, time, label } of this.markers()) {
      recorder.sampleOrigin = this.markerOrigins.get(id) ?? latest
      recorder.write({ kind: 'marker', id, time, label })
    }
    recorder.sampleOrigin = latest
    const edits = inForce(cut.shown, range.origin, [])
    if (JSON.stringify(edits) !== this.editsWritten) for (const entry of edits) recorder.write(entry)
  }

  release(): void {
    this.leadIn.close()
    this.copy.close()
  }

  private markers(): Marker[] {
    const { shown, feed, from, to } = this.cut
    return shown.sortedMarkers().filter(({ time }) => time >= Math.max(from, feed.start.sampleTime) && time <= to)
  }

  private begin(): void {
    if (this.editsWritten !== null) return
    const { shown, feed } = this.cut
    const { first, origin } = this.range
    const sources = (first === 0 ? feed.start.sources : sourcesInForce(this.leadIn, origin)).filter(
      (entry) => isStreamed(entry) && shown.sources.has(entry.sourceId),
    )
    this.recorder.begin(inForce(shown, origin, sources))
    for (const entry of sources) this.copy.decode(entry)
    this.editsWritten = JSON.stringify(inForce(shown, origin, []))
  }

  /** The same sample's time in the session and in the copy gives the shift between them, which drift and gaps change. */
  private align(original: SampleTimes | null, copied: SampleTimes | null): void {
    if (!original || !copied || original.last < this.reach) return
    const { markersAhead, recorder } = this
    this.reach = original.last
    recorder.sampleOrigin = original.last - copied.last
    while (markersAhead.length > 0 && markersAhead[markersAhead.length - 1].time <= this.reach)
      for (const { id } of markersAhead.splice(-1)) this.markerOrigins.set(id, recorder.sampleOrigin)
  }

  /** MCAP wants a time for each message. Bytes that have none take their samples', which also paces `play`. */
  private stamped(entry: Entry, samples: SampleTimes | null): Entry {
    if (!Number.isNaN(entry.time)) return entry
    return { ...entry, time: samples && !this.countsSamples ? samples.last : this.range.origin }
  }
}

class RangeEnded extends Error {}

/** Writes the range as a whole file, or nothing. Gives its length in seconds. */
export async function writeCut(cut: Cut, range: EntryRange, path: string, job: Job): Promise<number> {
  let seconds = 0
  await writeWhole(path, async (partial) => {
    const cutter = new Cutter(cut, range, { path: partial, replace: true, clock: systemClock, onFailure: () => {} })
    const { recorder } = cutter
    try {
      const take: typeof cutter.take = (entry, samples) => {
        if (cutter.isPastRange || recorder.failure) throw new RangeEnded()
        cutter.take(entry, samples)
      }
      await cut.feed.read(take, job).catch((error: unknown) => {
        if (!(error instanceof RangeEnded)) throw error
      })
      cutter.finish()
    } finally {
      cutter.release()
      await recorder.close()
    }
    if (recorder.failure) throw new UserError(`Cannot write ${path}: ${causeOf(recorder.failure.cause)}.`)
    seconds = recorder.seconds
  })
  setAnnotationsAside(path)
  return seconds
}
