import { reactive } from 'vue'
import { z } from 'zod'
import { PURPOSES } from '@shared/api/pressure/manifold'
import { GAUGE_UNIT_NAMES } from '@shared/model/pressure'
import { keepAcrossReload } from '../../../state/across-reload'

export const TYPED = 'typed'

const setupForm = z.object({
  /** A channel's id, or TYPED. Null leaves the choice to the form. */
  reference: z.string().nullable().default(null),
  /** What the user said of each channel, by its id. */
  units: z.record(z.string(), z.enum(GAUGE_UNIT_NAMES)).default({}),
  serials: z.record(z.string(), z.string()).default({}),
  purpose: z.enum(PURPOSES).default('calibrate'),
  sound: z.boolean().default(true),
  /** The session that those ids are of. */
  sessionId: z.number().default(0),
})

/** The form of the next run, which outlasts a visit to another tab and a reload. */
export const setup = reactive(setupForm.parse({}))
Object.assign(
  setup,
  keepAcrossReload('hands-free', setupForm, () => setup),
)
