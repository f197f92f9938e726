import { z } from 'zod'
import { CHIP_NAMES, listedName } from '@shared/protocols/eeprom/chips'
import { LOG_FORMS } from '@shared/protocols/eeprom/log-encoder'

export const settings = z.object({
  chip: z
    .preprocess((name) => (typeof name === 'string' ? listedName(name) : name), z.enum(CHIP_NAMES).nullable())
    .default(null)
    .meta({ title: 'Chip' }),
  pageBytes: z
    .literal([4, 8, 16, 32, 64, 128])
    .nullable()
    .default(null)
    .meta({ title: 'Bytes in a page', description: 'For logic captures: where a write wraps.' }),
})

/** The controls of every simulator that prints the snooper's log. */
export const snooperControls = z.object({
  form: z
    .enum(LOG_FORMS)
    .default('lines')
    .meta({ title: 'Log form', labels: { lines: 'a line each', spaces: 'many to a line', decimal: 'decimal codes' } }),
  missed: z.number().min(0).max(100).default(0).meta({ title: 'Missed traffic', unit: '%' }),
})
export type SnooperControls = z.infer<typeof snooperControls>
