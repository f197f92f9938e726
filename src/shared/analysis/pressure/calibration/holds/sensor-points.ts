import type { CalibrationPoint, MissedPoint } from '../../../../model/calibration'
import { plural } from '../../../../util/format'
import { MAX_NOISE } from '../steadiness'
import { type Holds, type ManifoldHold } from './find-holds'
import { endOf, MAX_SAG, REAL_STAY } from './plateaus'
import { LAGS, PROVING_SPAN } from './response'
import { isReading, type Miss, MISSES } from './sensor-reading'
import { BINS_PER_SECOND } from './trace'

/** References within this share of the span from an end are at that end. */
const AT_END = 0.01
/** Time constants in which a gauge comes from the whole range to within its allowance, and the seconds of a point. */
const SETTLING = { constants: 6, seconds: 4 }

const FAULTS = {
  silent: 'It sends no samples.',
  absent: 'It sent no samples while the pressure changed. Check its cable.',
  dead: `It does not follow the gauge: it is dead, its hose is off, or its noise is far above ${MAX_NOISE} mmHg.`,
  copy: 'The reference has this sensor’s own noise, so it is a copy of it. A sensor cannot be its own reference.',
} as const

export const FROZEN_GAUGE = `The gauge stood still while the pressure changed. It is frozen, off the manifold, or more than ${LAGS[1]} s behind.`

export const GAUGE_AT_ITS_END =
  'The gauge stayed at its highest reading while the sensors showed more or changed. It is at the end of its range, or frozen.'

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

export function pointsOf({ gauge, sensors, taken, skipped, short, live }: Holds, index: number): SensorPoints {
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
    if (miss === 'settling') return others > 0
    if (miss === 'unsteady') return others > working / 2 || (others > 0 && isReal(hold))
    return miss !== 'apart' || others > working / 2
  }
  const missed: MissedPoint[] = [...taken, ...skipped.filter(isReal)].flatMap((hold) => {
    const miss = hold.readings[index]
    if (isReading(miss) || !countsAgainst(miss, hold)) return []
    return [{ reference: hold.reference, reason: MISSES[miss] }]
  })
  // Live, a pause in the pumping is no hold that the user wanted a point from.
  if (!live)
    missed.push(...short.map(({ reference, direction }) => ({ reference, direction, reason: MISSES.settling })))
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
export function holdWarnings(holds: Holds, limit: number): string[] {
  const { gauge, sensors, skipped, live, withdrawn } = holds
  const listed = (holds: readonly Pick<ManifoldHold, 'reference' | 'plateau'>[]): string =>
    holds
      .slice(0, 5)
      .map(
        ({ reference, plateau }) =>
          `${Math.round(reference) + 0} mmHg (${Math.round(plateau.start / BINS_PER_SECOND)} s)`,
      )
      .join(', ')
  const frozen = skipped.filter(isGaugeFrozen)
  const beyond = skipped.filter(({ readings }) => readings.includes('beyond'))
  const short = holds.short.filter(({ isOpen }) => !live || !isOpen)
  const damping =
    Math.max(...sensors.map(({ response, fault }) => (fault ? 0 : (response?.damping ?? 0)))) / BINS_PER_SECOND
  const unsteady = skipped.filter(
    (hold) =>
      isReal(hold) &&
      endOf(hold.plateau) !== gauge.filled.at(-1) &&
      hold.readings.includes('unsteady') &&
      !hold.readings.some((one) => isReading(one) || one === 'settling'),
  )
  const step = Number(gauge.resolution.toPrecision(2))
  return [
    ...withdrawn.slice(-5).map((point) => `The point at ${listed([point])} was taken back. ${point.reason}`),
    short.length > 0 &&
      `The gauge is damped, with a time constant of about ${damping.toFixed(1)} s, and had not settled at ${listed(short)}. No point was taken there. Hold each pressure for about ${Math.ceil(SETTLING.constants * damping + SETTLING.seconds)} s, or turn the gauge’s filter down.`,
    beyond.length > 0 && `${GAUGE_AT_ITS_END} No point was taken at ${listed(beyond)}.`,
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
