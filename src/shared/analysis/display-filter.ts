import { z } from 'zod'
import { type Biquad, Filter, highPass, lowPass, notch } from './filters'

export const LOWEST_CORNER_HZ = 0.01
const corner = z.number().min(LOWEST_CORNER_HZ).max(1e6).nullable()

/** Null turns a part off. */
export const filterSettings = z.object({
  highPassHz: corner,
  lowPassHz: corner,
  notchHz: z.literal([50, 60]).nullable(),
})
export type FilterSettings = z.infer<typeof filterSettings>

export const NO_FILTER: FilterSettings = { highPassHz: null, lowPassHz: null, notchHz: null }

/** A preset other than Off leaves the notch as it is, since the mains frequency depends on the country. */
export const FILTER_PRESETS = [
  { label: 'Off', highPassHz: null, lowPassHz: null },
  { label: 'ECG monitor', highPassHz: 0.5, lowPassHz: 40 },
  { label: 'ECG diagnostic', highPassHz: 0.05, lowPassHz: 150 },
  { label: 'Respiration', highPassHz: 0.05, lowPassHz: 2 },
  { label: 'PPG', highPassHz: 0.5, lowPassHz: 8 },
] as const

// Below this corner the high-pass has one pole, as a diagnostic ECG needs for its ST segment to keep its level.
const ONE_POLE_BELOW_HZ = 0.1
// Wide enough for the drift of the mains and the error of a board's clock.
const NOTCH_QUALITY = 15
// The filter runs on through a shorter loss, holding the last value. After a longer one it starts anew.
const HELD_SECONDS = 0.2

/** The settings without the parts that lie at or above half the rate. */
export function usableAt(settings: FilterSettings, sampleRate: number | null): FilterSettings {
  const usable = <Hz extends number>(hz: Hz | null): Hz | null =>
    hz !== null && hz < (sampleRate ?? 0) / 2 ? hz : null
  const { highPassHz, lowPassHz, notchHz } = settings
  return { highPassHz: usable(highPassHz), lowPassHz: usable(lowPassHz), notchHz: usable(notchHz) }
}

/** Such as `0.5–40 Hz, 50 Hz notch`; empty for no filter. */
export function describeFilter({ highPassHz: from, lowPassHz: to, notchHz }: FilterSettings): string {
  const band = from && to ? `${from}–${to} Hz` : from ? `above ${from} Hz` : to && `below ${to} Hz`
  return [band, notchHz && `${notchHz} Hz notch`].filter(Boolean).join(', ')
}

export type Corners = Record<keyof FilterSettings, number | null>

export function sectionsOf({ highPassHz, lowPassHz, notchHz }: Corners, rate: number): Biquad[] {
  return [
    ...(highPassHz ? highPass(highPassHz, rate, highPassHz < ONE_POLE_BELOW_HZ ? 1 : 2) : []),
    ...(lowPassHz ? lowPass(lowPassHz, rate) : []),
    ...(notchHz ? notch(notchHz, rate, NOTCH_QUALITY) : []),
  ]
}

/** Filters one stretch of samples. Lost samples stay lost. */
export class DisplayFilter {
  private readonly filter: Filter
  private lastValue = NaN
  private missing = 0

  constructor(
    settings: FilterSettings,
    readonly sampleRate: number,
  ) {
    this.filter = new Filter(sectionsOf(usableAt(settings, sampleRate), sampleRate))
  }

  /** Works in place. */
  apply(values: Float64Array): Float64Array {
    for (let start = 0; start < values.length;) {
      let end = start
      while (end < values.length && Number.isFinite(values[end])) end++
      if (end === start) {
        if (++this.missing > HELD_SECONDS * this.sampleRate || Number.isNaN(this.lastValue)) this.filter.reset()
        else this.filter.next(this.lastValue)
        values[start++] = NaN
        continue
      }
      this.missing = 0
      this.lastValue = values[end - 1]
      this.filter.apply(values.subarray(start, end))
      start = end
    }
    return values
  }
}
