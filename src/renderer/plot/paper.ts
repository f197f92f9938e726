import type { Range } from './scale'

// ECG paper runs at 25 mm/s and 10 mm/mV, with a heavy line every 5 mm.
export const SECONDS_PER_MILLIMETRE = 1 / 25
export const MILLIMETRES_PER_SQUARE = 5
const MILLIVOLTS_PER_MILLIMETRE = 1 / 10
const MILLIVOLTS = new Map([
  ['V', 1000],
  ['mV', 1],
  ['µV', 0.001],
  ['μV', 0.001],
  ['uV', 0.001],
])
// Smaller than this, the squares would blur and the trace would be a flat line.
export const LEAST_MILLIMETRE_PIXELS = 1
/** A lane on paper has room for 3 mV. */
export const PAPER_MILLIMETRES = 30
// The trace is centred again once it is cut off, and its middle has moved by this share of the lane.
const DRIFT_SHARE = 0.15

/** How much of a unit a millimetre of paper is; null if it is no voltage. */
export function unitsPerMillimetre(unit: string): number | null {
  const millivolts = MILLIVOLTS.get(unit.trim().replace(/v$/, 'V'))
  return millivolts === undefined ? null : MILLIVOLTS_PER_MILLIMETRE / millivolts
}

/** Why these channels cannot be drawn on paper; null if they can. */
export function paperObstacle(channels: readonly { name: string; unit: string }[], timed: boolean): string | null {
  if (!timed) return '25 mm/s needs a sample rate, and this file gives none.'
  const other = channels.find(({ unit }) => unitsPerMillimetre(unit) === null)
  if (!other) return null
  const fault = other.unit ? `is in ${other.unit}` : 'has no unit'
  return `10 mm/mV needs V, mV or µV, and ${other.name} ${fault}. Set its unit and gain in the Channel tab.`
}

/** A range of a given size around the signal, which holds still while it can. */
export function paperRange(signal: Range, size: number, current: Range | undefined): Range {
  const held = current ? (current.min + current.max) / 2 : NaN
  const middle = signal.max >= signal.min ? (signal.min + signal.max) / 2 : held || 0
  const fits = signal.min >= held - size / 2 && signal.max <= held + size / 2
  const isSameSize = current !== undefined && Math.abs(current.max - current.min - size) < size * 1e-6
  const isNear = signal.max - signal.min > size && Math.abs(middle - held) < DRIFT_SHARE * size
  return isSameSize && (fits || isNear) ? current : { min: middle - size / 2, max: middle + size / 2 }
}
