import { UserError } from '@shared/util/errors'
import { samplesIn, type Track } from '../grid/track'
import { MAX_RECORD_BYTES } from './layout'
import { numberField } from './scaling'

export interface RecordPlan {
  readonly seconds: number
  /** Samples of each track in a record. */
  readonly counts: readonly number[]
  readonly error: number
  /** The records to write, as numbers [from, to) on the grid. Several runs make the file discontinuous. */
  readonly runs: readonly (readonly [number, number])[]
}

// The size that the specification recommends.
const USUAL_RECORD_BYTES = 61_440
const MAX_CANDIDATES = 20_000
// A record this many times longer or shorter than the usual second is still better than filling up the last one.
const PADDING_COST = Math.log(12)
// Few readers keep time across a discontinuous file, so shorter pauses are filled and annotated instead.
const MIN_SKIPPED_SECONDS = 60

function runsOf(tracks: readonly Track[], counts: readonly number[], seconds: number): [number, number][] {
  const used = tracks.flatMap(({ pieces }, at) =>
    pieces.map(({ slot, count }): [number, number] => [
      Math.floor(slot / counts[at]),
      Math.ceil((slot + count) / counts[at]),
    ]),
  )
  const runs: [number, number][] = []
  for (const [from, to] of used.sort((one, other) => one[0] - other[0])) {
    const last = runs.at(-1)
    if (last && (from - last[1]) * seconds < MIN_SKIPPED_SECONDS) last[1] = Math.max(last[1], to)
    else runs.push([from, to])
  }
  return runs
}

/** Finds a duration that fits the header and holds a whole number of every track's samples. */
export function planRecords(tracks: readonly Track[], sampleBytes: number): RecordPlan {
  const slowest = tracks.reduce((one, other) => (other.rate < one.rate ? other : one))
  const distinct = [...new Map(tracks.map((track) => [track.rate, track])).values()]
  const bytesPerSecond = sampleBytes * tracks.reduce((total, { rate }) => total + rate, 0)
  const usual = Math.min(1, USUAL_RECORD_BYTES / bytesPerSecond)
  const longest = Math.min(Math.max(10, 100 / slowest.rate), MAX_RECORD_BYTES / 2 / bytesPerSecond)
  const mostSlots = Math.max(...tracks.map(({ slots }) => slots))
  let best = { seconds: NaN, cost: Infinity }
  for (let count = 1; count <= Math.min(MAX_CANDIDATES, longest * slowest.rate); count++) {
    const seconds = Number(numberField(count / slowest.rate))
    const { error } = samplesIn(distinct, seconds)
    const padding = slowest.slots % count === 0 ? 0 : PADDING_COST
    // An exact rate comes first; failing that, the least drift over the file, counted in samples.
    const drift = error === 0 ? 0 : 20 + 100 * error * mostSlots
    const cost = drift + padding + Math.abs(Math.log(seconds / usual))
    if (cost < best.cost) best = { seconds, cost }
  }
  if (Number.isNaN(best.seconds))
    throw new UserError('The sample rates are too far apart for one file. Export fewer channels at a time.')
  const { counts, error } = samplesIn(tracks, best.seconds)
  return { seconds: best.seconds, counts, error, runs: runsOf(tracks, counts, best.seconds) }
}
