import { median } from '../../../../util/averages'
import { MAX_NOISE } from '../steadiness'
import { approachTo, endOf, type Plateau, plateausOf } from './plateaus'
import { copyVerdict, missedTheMoves, motionOf, PROVING_SPAN, responseOf } from './response'
import { isGaugeAtItsEnd, unsaturated } from './saturation'
import { type Follower, type HoldReading, isReading, type Miss, readingAt, type Readings } from './sensor-reading'
import { type ShortHold, shortHoldsOf } from './short-holds'
import type { StandingPoints } from './standing-points'
import { binsIn, Signal, type Trace } from './trace'

export const MAX_HOLDS = 200
/** In mmHg: a gauge's step that needs no further evidence. */
const FINE_STEP = 1
/** A hold that is going on counts once all sensors have been steady for the first time, or any for the second. */
const GRACE = { all: binsIn(1), any: binsIn(3) }
const DEAD_NOISE = 10 * MAX_NOISE
/** What may be no more than the sign of a gauge that was on its way, or of a pause in the samples. */
const UNDECIDED: Readings = ['silent', 'unsteady', 'settling']

export interface ManifoldSensor {
  readonly trace: Trace
  readonly range?: Follower['range']
}

export interface ManifoldHold {
  readonly plateau: Plateau
  readonly reference: number
  readonly direction: 'up' | 'down'
  readonly readings: Readings
}

export interface FollowingSensor extends Follower {
  /** Why none of its readings can be used. */
  readonly fault: 'silent' | 'absent' | 'dead' | 'copy' | null
  /** The gauge never differs from it by more than the gauge's rounding. */
  readonly mayBeCopy: boolean
}

export interface Holds {
  readonly gauge: Signal
  readonly sensors: readonly FollowingSensor[]
  /** Those at which some sensor has a reading. */
  readonly taken: readonly ManifoldHold[]
  /** Those at which none has, or not for long enough yet. */
  readonly skipped: readonly ManifoldHold[]
  readonly short: readonly ShortHold[]
  readonly live: boolean
  readonly withdrawn: StandingPoints['withdrawn']
  /** The gauge is at a hold that the user has removed. */
  readonly atRemoved: boolean
}

export interface HoldOptions {
  /** The gauge's trace holds typed values, each over the seconds before it was confirmed. */
  readonly typed?: boolean
  /** More samples are coming, so the last hold may be going on. */
  readonly live?: boolean
  /** Bins within holds that the user has removed. */
  readonly removed?: readonly number[]
  /** Keeps the readings of past holds from one call to the next, while what they rest on stays much the same. */
  readonly memory?: Map<string, { basis: string; reading: HoldReading | Miss }>
  readonly standing?: StandingPoints
}

function isSettled(
  { plateau, readings }: Omit<ManifoldHold, 'direction'>,
  sensors: readonly FollowingSensor[],
): boolean {
  const ages = readings.filter(isReading).map(({ steadyFrom }) => endOf(plateau) - steadyFrom)
  const isAwaited = readings.some((reading, at) => UNDECIDED.includes(reading) && !sensors[at].fault)
  return Math.max(...ages) >= GRACE.any || (Math.min(...ages) >= GRACE.all && !isAwaited)
}

function follow(gauge: Signal, sensors: readonly ManifoldSensor[], typed: boolean): FollowingSensor[] {
  const motion = motionOf(gauge)
  const isProving = gauge.max - gauge.min >= PROVING_SPAN
  return sensors.map(({ trace, range }) => {
    const signal = new Signal(trace)
    const response = isProving ? responseOf(signal, motion, !typed) : null
    const copy = response && !typed && Math.abs(response.lag) <= 1 ? copyVerdict(gauge, signal) : null
    const isDead = isProving && (!response || signal.slack * Math.abs(response.scale) > DEAD_NOISE)
    const isAbsent = isProving && missedTheMoves(gauge, signal, motion.moves)
    const fault =
      signal.filled.length === 0 ? 'silent' : isAbsent ? 'absent' : isDead ? 'dead' : copy === 'certain' ? 'copy' : null
    return { signal, range, response, fault, mayBeCopy: copy === 'likely' }
  })
}

/**
 * Where a gauge and the sensors on its manifold were steady together. It works from the whole traces each time, so
 * what is learned later (a lag, a frozen gauge) can disprove earlier holds.
 */
export function findHolds(reference: Trace, traces: readonly ManifoldSensor[], options: HoldOptions = {}): Holds {
  const { typed = false, live = false, removed = [], memory, standing } = options
  const gauge = new Signal(reference, FINE_STEP, typed)
  const sensors = follow(gauge, traces, typed)
  // A typed pressure stands for all of its seconds, so only the window that ends with them counts.
  const found = plateausOf(gauge).map(({ start, ends }) => ({
    start,
    ends: typed ? ends.filter((end) => Number.isNaN(gauge.at(end + 1))) : ends,
  }))
  const plateaus = standing?.among(found) ?? found
  const [taken, skipped]: ManifoldHold[][] = [[], []]
  const isRemoved = (plateau: Plateau): boolean => removed.some((bin) => bin >= plateau.start && bin <= endOf(plateau))
  function remembered(sensor: Follower, plateau: Plateau, index: number): HoldReading | Miss {
    if (!memory || !sensor.response || plateau === plateaus.at(-1)) return readingAt(gauge, sensor, plateau)
    const roughly = [sensor.response.scale, sensor.signal.slack, gauge.slack].map((size) =>
      Math.round(4 * Math.log(Math.abs(size))),
    )
    const [key, basis] = [
      `${index} ${plateau.start}`,
      [endOf(plateau), sensor.response.lag, sensor.response.damping, ...roughly].join(),
    ]
    const known = memory.get(key)
    const reading = known?.basis === basis ? known.reading : readingAt(gauge, sensor, plateau)
    memory.set(key, { basis, reading })
    return reading
  }
  const working = sensors.map((sensor) => (sensor.fault ? { ...sensor, response: null } : sensor))
  const isMoving = !found.some((plateau) => endOf(plateau) === gauge.filled.at(-1))
  const allReadings = unsaturated(
    gauge,
    plateaus,
    plateaus.map((plateau) => {
      const isBeyond = !typed && isGaugeAtItsEnd(gauge, working, plateau)
      const fresh = sensors.map((sensor, at) =>
        sensor.fault ? 'silent' : isBeyond ? 'beyond' : remembered(sensor, plateau, at),
      )
      return standing?.readingsAt(plateau, fresh, gauge, working, isMoving) ?? fresh
    }),
    typed,
  )
  let before: Plateau | undefined
  for (const [at, plateau] of plateaus.entries()) {
    if (taken.length === MAX_HOLDS) break
    const readings = allReadings[at]
    const shown = readings.filter(isReading).map((reading) => reading.reference)
    const reference = shown.length > 0 ? median(shown) : gauge.at(plateau.ends[0])
    const hold = { plateau, readings, reference, direction: approachTo(gauge, plateau, before) }
    const isOpen = live && !typed && endOf(plateau) === gauge.filled.at(-1)
    const isTaken = shown.length > 0 && (!isOpen || standing?.has(plateau) || isSettled(hold, sensors))
    if (isTaken) before = plateau
    if (!isRemoved(plateau)) (isTaken ? taken : skipped).push(hold)
  }
  standing?.announce(taken, skipped)
  const atRemoved = plateaus.some((plateau) => isRemoved(plateau) && endOf(plateau) === gauge.filled.at(-1))
  const judged = plateaus.filter((_, at) => allReadings[at].some((one) => !UNDECIDED.includes(one)))
  const short = shortHoldsOf(gauge, working, judged)
  return { gauge, sensors, taken, skipped, short, live, withdrawn: standing?.withdrawn ?? [], atRemoved }
}
