import { z } from 'zod'

export const MAX_LINE_BYTES = 4096
export const MAX_TEXT_CHANNELS = 128

/** Devices that speak text lines extend this. */
export const textSettings = z.object({
  rate: z.number().positive().max(1e7).nullable().default(null).meta({
    title: 'Sample rate',
    unit: 'Hz',
    description: 'Leave empty to take time from the arrival of the lines.',
  }),
  timeColumn: z.string().max(80).default('').meta({
    title: 'Time column',
    description: 'A label, or ch1, ch2, … It takes the place of the rate.',
  }),
  timeUnit: z
    .enum(['ms', 's', 'us', 'step-ms', 'step-s', 'step-us'])
    .default('ms')
    .meta({
      title: 'Time column holds',
      labels: {
        ms: 'milliseconds',
        s: 'seconds',
        us: 'microseconds',
        'step-ms': 'ms since last line',
        'step-s': 's since last line',
        'step-us': 'µs since last line',
      },
    }),
})
export type TextSettings = z.infer<typeof textSettings>
