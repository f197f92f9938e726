import { NumberColumn } from '../../recording/store/columns'
import type { PageFile } from '../../recording/store/page-file'
import type { Job } from '../../system/job'
import { meanRowStep } from './time-column'

const BLOCK = 32_768
// A step back by more than this many usual ones is a restart of the clock, not jitter.
const RESTART_STEPS = 20
const CUT_STEPS = 100

/** Visits [from, to) of a column in pieces, with a job checkpoint between them. */
export async function visitPieces(
  column: NumberColumn,
  [from, to]: readonly [number, number],
  job: Job,
  visit: (values: Float64Array, index: number) => void,
): Promise<void> {
  for (let index = from; index < to; index += BLOCK) {
    visit(column.read(index, Math.min(to, index + BLOCK)), index)
    await job.checkpoint()
  }
}

export interface Stamps {
  /** Seconds from the first row, for every row; they never run backwards. */
  readonly times: NumberColumn
  /** The first row's time as the file gives it, in seconds. */
  readonly first: number
  /** How often the file's time ran back to an earlier value and went on from there. */
  readonly restarts: number
  /** Rows whose time was missing or out of order, and was taken from their neighbours. */
  readonly repaired: number
}

/** Turns a time column, as the file has it, into one that can be trusted to rise. It counts from `origin`, in seconds, or else from its first row. */
export async function repairStamps(
  raw: NumberColumn,
  secondsPerUnit: number,
  pages: PageFile,
  job: Job,
  origin?: number,
): Promise<Stamps> {
  const opening = [...raw.read(0, Math.min(raw.length, 4096))]
  const usual = meanRowStep(opening) || 0
  // A log that starts in mid-line has lost the first digits of its first time.
  const cutShort = usual > 0 && opening[0] > 0 && opening[1] - opening[0] > Math.max(opening[0], CUT_STEPS * usual)
  if (cutShort) opening[0] = NaN
  const known = opening.findIndex(Number.isFinite)
  const first = known < 0 ? 0 : opening[known] - known * usual
  const times = new NumberColumn(pages)
  let [previous, base, restarts, repaired] = [
    first - usual,
    origin === undefined ? first : origin / secondsPerUnit,
    0,
    0,
  ]
  await visitPieces(raw, [0, raw.length], job, (values, index) => {
    const following = index + values.length < raw.length ? raw.at(index + values.length) : NaN
    for (let at = 0; at < values.length; at++) {
      let stamp = cutShort && index + at === 0 ? NaN : values[at]
      const next = at + 1 < values.length ? values[at + 1] : following
      if (!(stamp >= previous && stamp <= next)) {
        const stray = next >= previous && (stamp < previous || stamp > next)
        if (Number.isNaN(stamp) || stray) {
          stamp = next >= previous ? Math.min(previous + usual, next) : previous + usual
          repaired++
        } else if (stamp < previous - RESTART_STEPS * usual || (stamp < previous && next > stamp && next < previous)) {
          base += stamp - previous - usual
          restarts++
        } else if (stamp < previous) {
          stamp = previous
          repaired++
        }
      }
      previous = stamp
      values[at] = (stamp - base) * secondsPerUnit
    }
    times.append(values)
  })
  return { times, first: first * secondsPerUnit, restarts, repaired }
}
