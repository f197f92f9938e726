import { clamp } from '../../../../util/clamp'
import { MAX_WANDER } from '../steadiness'
import { binsIn, BINS_PER_SECOND, type Level, type Signal } from './trace'

// All in mmHg.
/** Per second: a manifold that leaks five times the usual limit still gives points. */
export const MAX_SAG = 0.5
/** The pressure must move this far before it gives another point. */
const NEW_PRESSURE = 5
/** No noise or rounding of a gauge excuses more movement than this. */
const MAX_SLACK = 6
/** From peak to peak. A ripple that swings about the line averages out. */
const RIPPLE = { most: 0.8, crossings: 3 }
const OVERSHOOT = { least: 10, most: 25, shareOfStep: 0.25 }

/** A gauge that stands for less may just be slow to show a change. */
export const REAL_STAY = binsIn(4)

/** A stay of the gauge at one pressure, in the gauge's own bins. */
export interface Plateau {
  readonly start: number
  /** The last bins of its steady windows. */
  readonly ends: number[]
}

export const endOf = ({ ends }: Plateau): number => ends[ends.length - 1]

/** Two seconds, or three readings of a slow signal. */
export const windowOf = ({ period }: Signal): number => Math.max(binsIn(2), Math.ceil(2.25 * period))

export const gaugeSlack = ({ slack }: Signal): number => Math.min(slack, MAX_SLACK)

/** `scale` is mmHg per unit of the level, and `slack` is in mmHg. */
export function isSteady({ wander, crossings, slope, length }: Level, scale: number, slack: number): boolean {
  const perBin = Math.abs(slope * scale)
  // A sagging signal that is repeated until its next reading, a second later, goes down in stairs.
  const stairs = perBin * BINS_PER_SECOND
  const sags = perBin * length > (MAX_SAG * length) / BINS_PER_SECOND + slack
  const allowed = crossings >= RIPPLE.crossings ? RIPPLE.most : MAX_WANDER
  return !sags && wander * Math.abs(scale) <= Math.max(allowed, slack, Math.min(stairs, MAX_SAG))
}

/** `scale` is mmHg per unit, for a sensor in place of the gauge. */
export function plateausOf(gauge: Signal, scale = 1): Plateau[] {
  const plateaus: Plateau[] = []
  const [window, slack] = [windowOf(gauge), Math.min(gauge.slack * Math.abs(scale), MAX_SLACK)]
  let held = NaN
  for (const end of gauge.filled) {
    if (Math.abs((gauge.at(end) - held) * scale) > NEW_PRESSURE + slack) held = NaN
    const level = gauge.level(end - window, end)
    if (!level || !isSteady(level, scale, slack)) continue
    if (Number.isNaN(held)) plateaus.push({ start: end - level.length, ends: [] })
    plateaus[plateaus.length - 1].ends.push(end)
    held = level.mean
  }
  return plateaus
}

/** From which side the gauge came to a plateau, after the hold `before`. A small overshoot is no change of direction. */
export function approachTo(gauge: Signal, plateau: Plateau, before: Plateau | undefined): 'up' | 'down' {
  const pressure = gauge.at(plateau.start)
  const from = before ? endOf(before) : 0
  const step = before ? pressure - gauge.at(from) : 0
  const far = clamp(OVERSHOOT.shareOfStep * Math.abs(step), OVERSHOOT.least, OVERSHOOT.most)
  for (let bin = plateau.start; bin >= from; bin--) {
    const distance = gauge.at(bin) - pressure
    if (Math.abs(distance) > far) return distance > 0 ? 'down' : 'up'
  }
  return step < 0 ? 'down' : 'up'
}
