import { z } from 'zod'
import type { MainsPeak, Tone } from '../analysis/spectrum'
import { command } from './contract'

export const SEGMENT_SIZES = [64, 128, 256, 512, 1024, 2048, 4096, 8192, 16_384] as const

export interface SpectrumView {
  readonly binHz: number
  /** One-sided, in unit² per Hz. */
  readonly density: Float64Array
  readonly segments: number
  /** The span was too long to use whole, so the segments are spread over it. */
  readonly sampled: boolean
  /** About the mean. */
  readonly rms: number
  readonly peak: Tone | null
  readonly mains: MainsPeak | null
  /** If one was asked for: the reference's spectrum, or why there is none. */
  readonly reference?: ReferenceSpectrum | string
}

export interface ReferenceSpectrum extends SpectrumView {
  /** The time and the band that both have, and the RMS of each within them. Both spectra are of that time alone. */
  readonly shared: {
    readonly seconds: number
    readonly topHz: number
    readonly ownRms: number
    readonly referenceRms: number
  }
}

/** Of the channel as it is plotted. A `size` of null suits the segments to the span. A string says why there is none. */
export const fetchSpectrum = command(
  'spectrum.fetch',
  z.object({
    channelId: z.string(),
    referenceId: z.string().optional(),
    from: z.number(),
    to: z.number(),
    size: z.literal(SEGMENT_SIZES).nullable(),
  }),
).returns<SpectrumView | string>()
