import type { Job } from '../../system/job'
import type { Session } from '../session'
import type { EntryFeed } from './entry-feed'

/** A span of a session, on the samples' axis, and the entries to cut it from. */
export interface Cut {
  /** The session in which the span was chosen. Its setups, note and markers are carried. */
  readonly shown: Session
  readonly feed: EntryFeed
  /** Ends included. Infinite for everything. */
  readonly from: number
  readonly to: number
}

/** Entries by their position in a feed, ends included. */
export interface EntryRange {
  readonly first: number
  readonly last: number
  /** The session time that becomes second 0: an arrival time, or a sample's where the bytes have none. */
  readonly origin: number
  /** The bytes have no arrival times, as in a plain capture. */
  readonly untimed: boolean
}

/** The last entry of a source that gave samples, or else its first bytes. */
interface Latest {
  readonly index: number
  readonly time: number
  readonly sampleTime: number
  /** How far its arrival was behind its samples. */
  readonly lag: number
}

// A decoder may hold back values that its handover lacks, so a span starts a chunk early, if that came within this time.
const LEAD_SECONDS = 2

/** The entries that hold a span, found by the samples that they gave. Null if no bytes do. */
export async function findRange({ shown, feed, from, to }: Cut, job: Job): Promise<EntryRange | null> {
  const latest = new Map<string, Latest>()
  const found = { start: null as Latest | null, last: -1, untimed: false, reach: -Infinity }
  const include = (start: Latest, index: number): void => {
    if (start.index < (found.start?.index ?? Infinity)) found.start = start
    found.last = index
  }
  let count = 0
  await feed.read((entry, samples) => {
    const index = count++
    if (!('sourceId' in entry) || !shown.sources.has(entry.sourceId) || (!samples && entry.kind !== 'bytes')) return
    const { sourceId, time } = entry
    const before = latest.get(sourceId)
    const here = { index, time, sampleTime: samples?.first ?? 0, lag: samples ? time - samples.last : 0 }
    if (samples || !before) latest.set(sourceId, here)
    found.untimed ||= Number.isNaN(time)
    found.reach = Math.max(found.reach, samples?.last ?? -Infinity)
    const place = time - (before?.lag ?? 0)
    if (!samples) {
      if (place >= from && place <= to) include(here, index)
    } else if (samples.last >= from && samples.first <= to) {
      include(before && !(time - before.time > LEAD_SECONDS) ? before : here, index)
    }
  }, job)

  const { untimed, reach } = found
  // The last samples of a capture come only when it ends, from no entry.
  const needsEnd = to === Infinity || (untimed && to > reach)
  const start = found.start ?? (untimed && needsEnd ? [...latest.values()].at(0) : null)
  if (!start) return null
  const last = needsEnd ? Infinity : found.last
  if (from <= feed.start.sampleTime) return { first: 0, last, origin: feed.start.time, untimed }
  // A start time is stored in whole milliseconds.
  return {
    first: start.index,
    last,
    origin: untimed ? start.sampleTime : Math.floor(start.time * 1000) / 1000,
    untimed,
  }
}
