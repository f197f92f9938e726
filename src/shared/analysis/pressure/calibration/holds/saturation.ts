import { errorOn, tryFitLine } from '../../../linear-fit'
import { MAX_WANDER } from '../steadiness'
import { shortfallAt } from './damping'
import { endOf, type Plateau, windowOf } from './plateaus'
import { PROVING_SPAN } from './response'
import { type Follower, type HoldReading, isReading, MAX_APART, type Miss, type Readings } from './sensor-reading'
import type { Signal } from './trace'

/** In mmHg. */
const LEAST_EXCESS = 1
/** An overshoot must outlast the gauge's own interval by this much. */
const SPARE_BINS = 1

/** The bins of the plateau over which the gauge shows its highest value, with not a digit of change. */
function flatTopOf(gauge: Signal, plateau: Plateau): [from: number, to: number] | null {
  const isTop = (bin: number): boolean => gauge.near(bin) === gauge.max
  const [first] = plateau.ends
  if (gauge.max - gauge.min < PROVING_SPAN || !isTop(first)) return null
  let [from, to] = [first, first]
  while (isTop(from - 1)) from--
  while (to < endOf(plateau) && isTop(to + 1)) to++
  return to - from >= windowOf(gauge) ? [from, to] : null
}

/** Bins from one new value to the next: a table may repeat a slow gauge's reading. */
function updateOf(gauge: Signal): number {
  const changes = gauge.filled.filter((bin, at) => gauge.at(bin) !== gauge.at(gauge.filled[at - 1]))
  const gaps = Float64Array.from(changes.slice(2), (bin, at) => bin - changes[at]).sort()
  return Math.ceil((gaps[Math.floor(gaps.length / 4)] ?? 0) / 2)
}

/** Whether most sensors saw an overshoot or a sag while the gauge stood at its highest value. */
export function isGaugeAtItsEnd(gauge: Signal, sensors: readonly Follower[], plateau: Plateau): boolean {
  const top = flatTopOf(gauge, plateau)
  if (!top) return false
  const [from, to] = top
  const [window, update] = [windowOf(gauge), updateOf(gauge)]
  const votes = sensors.flatMap(({ signal, response }) => {
    if (!response) return []
    const { lag, scale } = response
    const shown = Array.from({ length: to - from + 1 }, (_, at) => from + at - lag)
      .map((bin) => scale * (signal.near(bin) + shortfallAt(response, bin)))
      .filter(Number.isFinite)
    if (shown.length < window) return []
    // Only what lies above the rest counts, since a doubt about the lag brings in lower pressures at either end.
    const sorted = Float64Array.from(shown).sort()
    const [usual, highest] = [
      sorted[Math.floor(0.4 * sorted.length)],
      sorted[Math.max(0, sorted.length - 1 - update - SPARE_BINS)],
    ]
    const slack = signal.slack * Math.abs(scale) + 2 * gauge.resolution
    const sag = signal.level(from + window - lag, to - update - Math.ceil(window / 2) - lag)
    const sags = !!sag && -sag.slope * scale * sag.length > MAX_WANDER + slack / 2
    return [sags || highest - usual > MAX_APART / 2 + slack]
  })
  return votes.filter(Boolean).length > votes.length / 2
}

/** By how much a sensor reads higher at the top than its lower points imply, and how much of that a bow could explain. */
function excessAt(top: HoldReading, lower: readonly HoldReading[]): { excess: number; doubt: number } | null {
  const references = lower.map(({ reference }) => reference)
  const line = tryFitLine(lower)
  if (!line || new Set(references.map((reference) => Math.round(reference / PROVING_SPAN))).size < 3) return null
  const [low, high] = [Math.min(...references), Math.max(...references)]
  const scatter = Math.max(...lower.map((point) => Math.abs(errorOn(line, point))))
  return { excess: errorOn(line, top), doubt: 2 * scatter * ((2 * top.reference - low - high) / (high - low)) ** 2 }
}

/** With no overshoot and no sag, the one sign of a gauge at its end is that all sensors, straight until there, read high. */
function withoutExcess(gauge: Signal, plateaus: readonly Plateau[], holds: readonly Readings[]): Readings[] {
  const least = LEAST_EXCESS + 2 * gauge.resolution
  return holds.map((readings, at) => {
    if (!flatTopOf(gauge, plateaus[at])) return readings
    const found = readings.flatMap((top, sensor) => {
      const own = holds.map((all) => all[sensor]).filter(isReading)
      const lower = own.filter(({ reference }) => reference < gauge.max - PROVING_SPAN)
      return (isReading(top) && excessAt(top, lower)) || []
    })
    const isBeyond =
      found.some(({ excess, doubt }) => excess - doubt > least) &&
      found.every(({ excess, doubt }) => excess + doubt > least)
    return isBeyond ? readings.map((reading) => (isReading(reading) ? 'beyond' : reading)) : readings
  })
}

/** A reading with no noise at all, from a sensor that has plenty at another pressure, is clipped. */
function withoutFlatReadings(holds: readonly Readings[]): Readings[] {
  const isLively = (reading: HoldReading | Miss): boolean => isReading(reading) && reading.isLively
  const lively = holds.at(0)?.map((_, at) => holds.some((readings) => isLively(readings[at])))
  return holds.map((readings) =>
    readings.map((reading, at) => (lively?.[at] && isReading(reading) && reading.noise === 0 ? 'clipped' : reading)),
  )
}

/** The readings at each plateau, less those that the other plateaus show to be saturated. */
export function unsaturated(
  gauge: Signal,
  plateaus: readonly Plateau[],
  holds: readonly Readings[],
  typed: boolean,
): Readings[] {
  const unclipped = withoutFlatReadings(holds)
  return typed ? unclipped : withoutExcess(gauge, plateaus, unclipped)
}
