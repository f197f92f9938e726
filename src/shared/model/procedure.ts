import { z } from 'zod'
import { HIGHEST_PRESSURE, LOWEST_PRESSURE, USUAL_ERROR_LIMIT, USUAL_RANGE } from './pressure'

/** In mmHg: a point this near to a step's pressure fulfils it. */
export const STEP_TOLERANCE = 10
const MAX_PRESSURES = 50

export const leakLimits = z.object({
  leakFrom: z.number().min(20).max(500).default(250),
  leakLimit: z.number().positive().max(500).default(6),
  leakSettling: z.number().min(1).max(600).default(5),
  leakSeconds: z.number().min(2).max(3600).default(60),
})
export type LeakLimits = z.infer<typeof leakLimits>

/** What a calibration must cover. Pressures are in mmHg. */
export const procedure = z.object({
  name: z.string().trim().min(1, 'type a name').max(80),
  pressures: z
    .array(z.number().min(LOWEST_PRESSURE).max(HIGHEST_PRESSURE))
    .min(2, 'give at least two')
    .max(MAX_PRESSURES)
    .refine(
      (all) => all.slice(1).every((pressure, at) => pressure - all[at] >= STEP_TOLERANCE),
      `each must be at least ${STEP_TOLERANCE} mmHg above the one before`,
    ),
  directions: z.enum(['up', 'down', 'both']).default('up'),
  errorLimit: z.number().positive().max(100).default(USUAL_ERROR_LIMIT),
  leak: leakLimits.nullable().default(null),
})
export type Procedure = z.infer<typeof procedure>

export const USUAL_PROCEDURE = procedure.parse({ name: `${USUAL_RANGE.join(' and ')} mmHg`, pressures: USUAL_RANGE })
