import { z } from 'zod'
import type { Cycle } from '../../analysis/pressure/oscillometry/cycles'
import {
  type Oscillometry,
  type OscillometryOptions,
  oscillometryOptions,
} from '../../analysis/pressure/oscillometry/result'
import { command, topic } from '../contract'

export const keptResult = z.object({
  /** Names the cycle, so that measuring it again takes the place of the old result. */
  id: z.string(),
  measuredAt: z.iso.datetime(),
  source: z.string(),
  systolic: z.number(),
  diastolic: z.number(),
  mean: z.number(),
  heartRate: z.number(),
  phase: z.enum(['inflation', 'deflation']),
  options: oscillometryOptions,
  // Version 1 has neither.
  stepwise: z.boolean().optional(),
  warnings: z.array(z.string()).optional(),
})
export type KeptResult = z.infer<typeof keptResult>

export interface CuffView {
  readonly cycles: readonly Cycle[]
  /** The cycle that is shown; -1 if there is none. */
  readonly index: number
  /** The cuff is still on its ramp, so the result is not final. */
  readonly measuring: boolean
  /** Whether the channel has a unit of pressure. Without one, no result goes into the history by itself. */
  readonly hasUnit: boolean
  readonly result: Oscillometry
  readonly pressure: { readonly start: number; readonly values: Float64Array } | null
}

export const cuffOptions = topic<OscillometryOptions>('cuff.options', oscillometryOptions.parse({}))
export const setCuffOptions = command('cuff.set-options', oscillometryOptions).returns()

/** Newest first. */
export const cuffHistory = topic<readonly KeptResult[]>('cuff.history', [])
export const forgetResults = command('cuff.forget', z.object({ ids: z.array(z.string()) })).returns()

/** A cycle of a channel in the session that is shown. Null is the one at the position shown. */
const cycle = z.object({ channelId: z.string(), index: z.int().min(0).nullable() })
/** Null while the channel is still being read. */
export const viewCuff = command('cuff.view', cycle).returns<CuffView | null>()
export const keepResult = command('cuff.keep', cycle).returns()
