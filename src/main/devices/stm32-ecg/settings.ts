import { z } from 'zod'
import { MAX_RATE } from '@shared/protocols/stm32-ecg/protocol'

export const settings = z.object({
  rate: z
    .int()
    .min(1)
    .max(MAX_RATE)
    .default(150)
    .meta({ title: 'Sample rate', unit: 'Hz', description: 'A change applies from the next run.' }),
  continuous: z.boolean().default(false).meta({ title: 'Start again after each 60 s run' }),
})
export type Settings = z.infer<typeof settings>

export const controls = z.object({
  form: z
    .enum(['five', 'four', 'lines'])
    .default('five')
    .meta({ title: 'Sample form', labels: { five: '5 bytes', four: '4 bytes', lines: 'lines' } }),
  heartRate: z.number().min(20).max(250).default(72).meta({ title: 'Heart rate', unit: '/min' }),
  noise: z.number().min(0).max(1000).default(4).meta({ title: 'Noise', unit: 'counts' }),
  mains: z.number().min(0).max(1000).default(0).meta({ title: '50 Hz hum', unit: 'counts' }),
  leadsOff: z.boolean().default(false).meta({ title: 'Leads off' }),
})
export type Controls = z.infer<typeof controls>
