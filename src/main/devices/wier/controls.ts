import { z } from 'zod'
import { generatorControls } from '../test-signals'

export const wierControls = z.object({
  heartRate: z.number().min(20).max(250).default(72).meta({ title: 'Heart rate', unit: '/min' }),
  breathRate: z.number().min(2).max(80).default(15).meta({ title: 'Breath rate', unit: '/min' }),
  noise: z.number().min(0).max(1000).default(8).meta({ title: 'Noise', unit: 'µV' }),
  ...generatorControls,
  distance: z
    .number()
    .min(0.1)
    .max(100)
    .default(1)
    .meta({ title: 'Distance', unit: 'm', description: 'Packets are lost beyond 10 m.' }),
  loss: z.number().min(0).max(100).default(0).meta({ title: 'Packet loss', unit: '%' }),
  battery: z.int().min(0).max(100).default(87).meta({ title: 'Battery', unit: '%' }),
  contactLost: z.boolean().default(false).meta({ title: 'Electrode off' }),
  dropAfter: z
    .number()
    .min(0)
    .default(0)
    .meta({ title: 'Drop each link after', unit: 's', description: '0 is never.' }),
})
export type WierControls = z.infer<typeof wierControls>
