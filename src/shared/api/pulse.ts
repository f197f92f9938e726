import { z } from 'zod'
import type { Calibration } from '../model/calibration'
import { command } from './contract'

/** Two readings fit any line, and so would give the fit no error. */
export const LEAST_REFERENCES = 3
export const MAX_GLUCOSE = 1000

/** A meter's reading, and the optical density at that time. */
export const glucoseReference = z.object({
  id: z.string(),
  sensor: z.string(),
  simulated: z.boolean(),
  takenAtMs: z.number(),
  reference: z.number().positive().max(MAX_GLUCOSE),
  raw: z.number().positive().max(1),
})
export type GlucoseReference = z.infer<typeof glucoseReference>

export interface GlucoseState {
  readonly references: readonly GlucoseReference[]
  readonly fit: Calibration | null
  /** The scatter of the fit's readings about its line, in mg/dL. */
  readonly fitError: number | null
}

const source = z.object({ sourceId: z.string() })
export const glucoseState = command('glucose.state', source).returns<GlucoseState>()
/** Without `raw`, the optical density that is shown now. */
export const addGlucoseReference = command(
  'glucose.add',
  source.extend({ reference: glucoseReference.shape.reference, raw: glucoseReference.shape.raw.optional() }),
).returns()
export const removeGlucoseReference = command('glucose.remove', z.object({ id: z.string() })).returns()
export const fitGlucose = command('glucose.fit', source).returns()
