import { z } from 'zod'
import { VARIANT_TITLES, VARIANTS } from '@shared/protocols/protocentral/packets'

// The command line turns `--set variant=2020` into a number.
const variant = z.preprocess((given) => (typeof given === 'number' ? String(given) : given), z.enum(VARIANTS))

export const settings = z.object({
  variant: variant
    .nullable()
    .default(null)
    .meta({ title: 'Packets', description: 'Automatic goes by their length.', labels: VARIANT_TITLES }),
  rate: z
    .number()
    .min(1)
    .max(8000)
    .default(125)
    .meta({ title: 'Sample rate', unit: 'Hz', description: 'The packets do not state it.' }),
})
export type Settings = z.infer<typeof settings>

export const controls = z.object({
  variant: variant.default('current').meta({ title: 'Sketch', labels: VARIANT_TITLES }),
  heartRate: z.number().min(20).max(250).default(72).meta({ title: 'Heart rate', unit: '/min' }),
  breathRate: z.number().min(2).max(80).default(15).meta({ title: 'Breath rate', unit: '/min' }),
  leadsOff: z.boolean().default(false).meta({ title: 'Leads off' }),
})
export type Controls = z.infer<typeof controls>
