import { clamp } from '@shared/util/clamp'
import { isRounding } from '@shared/util/rounding'

export interface Range {
  readonly min: number
  readonly max: number
}

/** The 1, 2 or 5 times a power of ten that is next above `rough`. */
export function niceStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough))
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10)
}

const CLOCK_STEPS = [15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200]

export function timeStep(rough: number): number {
  return rough <= 10
    ? niceStep(rough)
    : (CLOCK_STEPS.find((step) => step >= rough) ?? 86_400 * niceStep(rough / 86_400))
}

// Enough for the millimetre lines of ECG paper across a wide screen.
const MAX_TICKS = 3000

export function ticks({ min, max }: Range, step: number): number[] {
  const first = Math.ceil(min / step - 1e-9)
  const count = Math.min(MAX_TICKS, Math.floor(max / step + 1e-9) - first + 1)
  return Array.from({ length: count || 0 }, (_, at) => (first + at) * step + 0)
}

export const decimalsFor = (step: number): number => clamp(-Math.floor(Math.log10(step) + 1e-9), 0, 12)

// The scale holds still until the signal leaves it or shrinks below this share of it.
const MIN_FILL = 0.5

export function autoRange(signal: Range, current: Range | undefined): Range {
  if (!(signal.max >= signal.min)) return current ?? { min: 0, max: 1 }
  const size = isRounding(signal.max - signal.min, signal.max) ? 0 : signal.max - signal.min
  if (
    current &&
    signal.min >= current.min &&
    signal.max <= current.max &&
    size >= MIN_FILL * (current.max - current.min)
  )
    return current
  const margin = size * 0.08 || Math.abs(signal.max) * 0.01 || 1
  const step = niceStep(margin / 2)
  return { min: Math.floor((signal.min - margin) / step) * step, max: Math.ceil((signal.max + margin) / step) * step }
}
