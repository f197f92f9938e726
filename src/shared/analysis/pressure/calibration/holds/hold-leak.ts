import type { LeakResult } from '../../../../model/calibration'
import type { LeakLimits } from '../../../../model/procedure'
import { type Line, valueOn } from '../../../linear-fit'
import { endOf, type Plateau } from './plateaus'
import { binsIn, BINS_PER_SECOND, type Signal } from './trace'

/** A leak grows with pressure, so a test from lower than this share of the stated start would understate it. */
export const LOWEST_LEAK_START = 0.95
/** In mmHg: a rise of this much is pumping. */
export const PUMPED_MMHG = 3

/**
 * The leak that a sensor shows during a hold, or the seconds that the hold must still last. Pumping and a gap each
 * start the test anew. `lag` is the gauge's, in bins.
 */
export function leakDuring(
  plateau: Plateau,
  sensor: Signal,
  { line, lag }: { line: Line; lag: number },
  { leakSettling, leakSeconds, leakLimit }: LeakLimits,
): LeakResult | number {
  const pressureAt = (bin: number): number =>
    valueOn(line, sensor.level(bin - BINS_PER_SECOND + 1, bin)?.mean ?? sensor.near(bin))
  const [settling, length] = [binsIn(leakSettling), binsIn(leakSeconds)]
  const last = endOf(plateau) - lag
  let from = plateau.start - lag + settling
  let lowest = Infinity
  for (let bin = from; bin <= Math.min(last, from + length); bin += BINS_PER_SECOND) {
    const pressure = pressureAt(bin)
    if (pressure <= lowest + PUMPED_MMHG) lowest = Math.min(lowest, pressure)
    else [from, lowest] = [bin + settling, Infinity]
  }
  if (last < from + length) return (from + length - last) / BINS_PER_SECOND
  const [start, end] = [pressureAt(from), pressureAt(from + length)]
  const seconds = length / BINS_PER_SECOND
  const rate = ((start - end) * 60) / seconds
  return Number.isNaN(rate) ? leakSettling + leakSeconds : { start, end, seconds, rate, limit: leakLimit }
}
