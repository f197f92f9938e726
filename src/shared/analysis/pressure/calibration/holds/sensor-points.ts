import type { CalibrationPoint, MissedPoint } from '../../../../model/calibration'
import { plural } from '../../../../util/format'
import { MAX_NOISE } from '../steadiness'
import { type Holds, isReading, type ManifoldHold } from './find-holds'
import { endOf, MAX_SAG } from './plateaus'
import { LAGS, PROVING_SPAN } from './response'
import { type Miss, MISSES } from './sensor-reading'
import { binsIn, BINS_PER_SECOND } from './trace'

/** References within this share of the span from an end are at that end. */
const AT_END = 0.01
/** A gauge that stands for less may just be slow to show a change. */
const REAL_STAY = binsIn(4)

const FAULTS = {
  silent: 'It sends no samples.',
  dead: `It does not follow the gauge: it is dead, its hose is off, or its noise is far above ${MAX_NOISE} mmHg.`,
  copy: 'The reference has this sensor’s own noise, so it is a copy of it. A sensor cannot be its own reference.',
} as const

export const FROZEN_GAUGE = `The gauge stood still while the pressure changed. It is frozen, off the manifold, or more than ${LAGS[1]} s behind.`

export interface SensorPoints {
  /** The first at the lowest and the first at the highest pressure are marked as fitted. */
  readonly points: CalibrationPoint[]
  readonly missed: MissedPoint[]
  /** Why it gives no line, and will not. */
  readonly fault: string | null
}

const isReal = ({ plateau }: ManifoldHold): boolean => endOf(plateau) - plateau.start >= REAL_STAY

/** No working sensor agrees with the gauge, so the gauge is at fault. */
export const isGaugeFrozen = ({ readings }: ManifoldHold): boolean =>
  readings.includes('apart') && !readings.some(isReading)

export function pointsOf({ gauge, sensors, taken, skipped }: Holds, index: number): SensorPoints {
  const { signal, fault } = sensors[index]
  if (fault) return { points: [], missed: [], fault: FAULTS[fault] }
  const found = taken.flatMap(({ readings, direction }) => {
    const reading = readings[index]
    if (!isReading(reading)) return []
    const { reference, raw, noise } = reading
    return [{ reference, raw, noise, direction, resolution: signal.resolution, referenceResolution: gauge.resolution }]
  })
  const references = found.map(({ reference }) => reference)
  const [low, high] = [Math.min(...references), Math.max(...references)]
  const ends = [low, high].map((end) => references.findIndex((one) => Math.abs(one - end) <= AT_END * (high - low)))
  const working = sensors.filter((sensor) => !sensor.fault).length
  // That the pressure was steady takes more than a short pause with one other sensor's word for it, which may be stuck.
  function countsAgainst(miss: Miss, hold: ManifoldHold): boolean {
    const others = hold.readings.filter(isReading).length
    if (miss === 'unsteady') return others > working / 2 || (others > 0 && isReal(hold))
    return miss !== 'apart' || others > working / 2
  }
  const missed = [...taken, ...skipped.filter(isReal)].flatMap((hold) => {
    const miss = hold.readings[index]
    if (isReading(miss) || !countsAgainst(miss, hold)) return []
    return [{ reference: hold.reference, reason: MISSES[miss] }]
  })
  const lost = found.length < 2 && missed.length > 1
  return {
    points: found.map((point, at) => ({ ...point, fitted: ends.includes(at) })),
    missed,
    fault: lost
      ? `It has no reading at ${plural(missed.length, 'pressure')}: ${missed[missed.length - 1].reason}.`
      : null,
  }
}

/** What the user should know of the gauge, and of pressures that gave no point. */
export function holdWarnings({ gauge, sensors, skipped }: Holds, limit: number): string[] {
  const listed = (holds: readonly ManifoldHold[]): string =>
    holds
      .slice(0, 5)
      .map(
        ({ reference, plateau }) => `${Math.round(reference)} mmHg (${Math.round(plateau.start / BINS_PER_SECOND)} s)`,
      )
      .join(', ')
  const frozen = skipped.filter(isGaugeFrozen)
  const unsteady = skipped.filter(
    (hold) =>
      isReal(hold) &&
      endOf(hold.plateau) !== gauge.filled.at(-1) &&
      hold.readings.includes('unsteady') &&
      !hold.readings.some(isReading),
  )
  const step = Number(gauge.resolution.toPrecision(2))
  return [
    frozen.length > 0 && `${FROZEN_GAUGE} No point was taken at ${listed(frozen)}.`,
    unsteady.length > 0 && `No sensor was steady with the gauge at ${listed(unsteady)}, so no point was taken there.`,
    step > limit / 2 && `The gauge reads in steps of ${step} mmHg, which is coarse for a limit of ${limit} mmHg.`,
    sensors.some(({ mayBeCopy }) => mayBeCopy) &&
      'The reference never differs from a sensor by more than its rounding. If it is computed from that sensor, the result proves nothing.',
  ].filter((warning) => warning !== false)
}

/** Why a file gives no line. */
export function tooFewHolds({ gauge, taken }: Holds): string {
  const found = `Steady holds found: ${taken.length}. A calibration needs two that are ${PROVING_SPAN} mmHg apart or more.`
  if (gauge.filled.length === 0) return `${found} The gauge has no readings.`
  if (gauge.max - gauge.min < PROVING_SPAN)
    return `${found} The gauge stays near ${Math.round(gauge.max)} mmHg: check its channel and its unit, and that it is not frozen.`
  return `${found} A hold lasts 3 s or more, and sags by ${MAX_SAG} mmHg/s at most.`
}
