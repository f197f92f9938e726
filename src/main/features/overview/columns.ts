import { Holds, type Overview } from '@shared/api/overview'
import { clamp } from '@shared/util/clamp'
import type { Channel } from '../../recording/channel'
import { markerIndex } from '../../recording/marker-index'
import type { Session } from '../../recording/session'
import { bucketWithin } from '../../recording/store/pyramid'
import { countBefore, countWithin, markerMoments, type Moments, momentsOf } from './moments'

/** Fills an overview with a few searches for each column, so that its cost does not follow the session's length. */
class Columns {
  readonly holds: Uint8Array
  private readonly width: number

  constructor(
    private readonly from: number,
    to: number,
    private readonly count: number,
  ) {
    this.holds = new Uint8Array(count)
    this.width = (to - from) / count || 1
  }

  addMoments(moments: Moments, bit: number): void {
    for (let index = countBefore(moments, this.from); index < moments.length;) {
      const column = this.columnAt(moments.timeAt(index))
      this.holds[column] |= bit
      index = Math.max(index + 1, countBefore(moments, this.endOf(column)))
    }
  }

  /** Notes the channel's gaps, and gives its envelope. */
  addChannel(channel: Channel): Float64Array {
    const envelope = new Float64Array(2 * this.count).fill(NaN)
    const { stretches } = channel.samples.timeline
    const kept = channel.indexAt(this.from)
    for (let column = 0, first = kept; column < this.count && first < channel.length; column++) {
      const exact = column === this.count - 1 ? channel.length : channel.indexAt(this.endOf(column))
      if (exact <= first) continue
      const stretch = stretches[channel.stretchOf(exact - 1)]
      const resumes = stretch.index >= first && stretch.index > kept
      if (resumes) this.addPause(channel, stretch.index)
      // Whole buckets spare reading the samples themselves, but must not carry any across a pause.
      const loose = exact < channel.length && channel.stretchOf(exact) === channel.stretchOf(first)
      const end = loose ? exact - (exact % bucketWithin((exact - first) / 2)) : exact
      const statistics = channel.statistics(first, end)
      if (statistics) envelope.set([statistics.min, statistics.max], 2 * column)
      if (statistics?.lost !== 0) this.holds[column] |= Holds.gap
      // Several pauses may end in one column, and the first of them may be long.
      const earliest = stretches[channel.stretchOf(Math.max(kept, first - 1)) + 1]
      if (resumes && earliest !== stretch) this.addPause(channel, earliest.index)
      first = end
    }
    return envelope
  }

  /** The number of events in each column, as an envelope from zero. */
  traffic(events: Session['events']): Float64Array {
    const envelope = new Float64Array(2 * this.count)
    for (let column = 0, before = 0; column < this.count; column++) {
      const upTo = events.countUpTo(this.endOf(column))
      envelope[2 * column + 1] = upTo - before
      before = upTo
    }
    return envelope
  }

  /** The time before the sample at `index`. */
  private addPause(channel: Channel, index: number): void {
    const last = this.columnAt(channel.timeAt(index))
    for (let column = this.columnAt(channel.timeAt(index - 1)); column <= last; column++)
      this.holds[column] |= Holds.gap
  }

  private columnAt(time: number): number {
    return clamp(Math.floor((time - this.from) / this.width), 0, this.count - 1)
  }

  private endOf(column: number): number {
    return column < this.count - 1 ? this.from + (column + 1) * this.width : Infinity
  }
}

const gapCount = ({ samples }: Channel): number => samples.lost + samples.timeline.stretches.length - 1

/** The channels of a source mostly share their gaps, so the one with the most stands for it. A formula's blanks are no loss. */
const channelsWithGaps = (session: Session): Channel[] =>
  [...session.sources.keys()].flatMap((id) =>
    session.channels
      .filter((channel) => channel.sourceId === id && !channel.computed && gapCount(channel) > 0)
      .sort((one, other) => gapCount(other) - gapCount(one))
      .slice(0, 1),
  )

/** From `from` to the session's end, with the envelope of `drawn`, or else of the traffic. */
export function buildOverview(session: Session, from: number, drawn: Channel | undefined, count: number): Overview {
  const to = Math.max(from, session.end)
  const columns = new Columns(from, to, count)
  const envelope = drawn ? columns.addChannel(drawn) : columns.traffic(session.events)
  for (const channel of channelsWithGaps(session)) if (channel !== drawn) columns.addChannel(channel)
  const [markers, problems] = [momentsOf(session, 'marker'), momentsOf(session, 'problem')]
  for (const moments of markers) columns.addMoments(moments, Holds.marker)
  for (const moments of problems) columns.addMoments(moments, Holds.problem)
  columns.addMoments(markerMoments(markerIndex(session).beats), Holds.beat)
  return {
    from,
    to,
    envelope,
    holds: columns.holds,
    markers: countWithin(markers, from, Infinity),
    problems: countWithin(problems, from, Infinity),
  }
}
