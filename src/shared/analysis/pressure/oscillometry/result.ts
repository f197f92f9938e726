import { z } from 'zod'

const ratio = z.number().min(0.1).max(0.95)

export const oscillometryOptions = z.object({
  /** `hycon` is `s`, on the inflation alone. */
  method: z.enum(['ratio', 's', 'hycon']).default('ratio'),
  systolicRatio: ratio.default(0.5),
  diastolicRatio: ratio.default(0.7),
})
export type OscillometryOptions = z.infer<typeof oscillometryOptions>

export type Phase = 'inflation' | 'deflation'

export type Cause =
  'no-ramp' | 'no-pulses' | 'low-inflation' | 'incomplete' | 'too-fast' | 'movement' | 'irregular' | 'bad-signal'

export interface Refusal {
  readonly cause: Cause
  readonly message: string
}

export interface BeatPoint {
  readonly time: number
  readonly pressure: number
  readonly amplitude: number
  /** The smoothed envelope here; null for a beat that was left out. */
  readonly envelope: number | null
}

/** Pressures in mmHg. With a `refusal`, whatever could not be determined is null. */
export interface Oscillometry {
  readonly systolic: number | null
  readonly diastolic: number | null
  readonly mean: number | null
  readonly heartRate: number | null
  readonly method: OscillometryOptions['method']
  readonly phase: Phase | null
  readonly refusal: Refusal | null
  readonly warnings: readonly string[]
  /** The heights of the envelope at which the pressures were read. */
  readonly thresholds: { readonly peak: number; readonly systolic: number; readonly diastolic: number } | null
  readonly beats: readonly BeatPoint[]
  /** In a stepwise deflation, the times at which the valve hides the pulses. */
  readonly steps: readonly { readonly from: number; readonly to: number }[]
  /** The extracted pulses, at the trace's rate. */
  readonly pulses: { readonly start: number; readonly values: Float64Array } | null
}

export function refused({ method }: OscillometryOptions, cause: Cause, message: string): Oscillometry {
  const pressures = { systolic: null, diastolic: null, mean: null, heartRate: null }
  const working = { thresholds: null, beats: [], steps: [], pulses: null }
  return { ...pressures, method, phase: null, refusal: { cause, message }, warnings: [], ...working }
}

/** The part of the cycle that was measured, in words. */
export const phaseOf = ({ phase, steps }: Oscillometry): string =>
  steps.length > 0 ? 'stepwise deflation' : (phase ?? '')
