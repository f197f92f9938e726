import { NO_VALUE } from './format'

/** How an amplitude stands to that of a reference, such as `-6.0 dB` for half. */
export function formatDecibels(amplitude: number | null, reference: number | null): string {
  if (!amplitude || !reference) return NO_VALUE
  const decibels = Number((20 * Math.log10(amplitude / reference)).toFixed(1))
  return `${decibels > 0 ? '+' : ''}${decibels.toFixed(1)} dB`
}
