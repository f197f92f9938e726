import { z } from 'zod'

const handle = z.int().min(1).max(0xffff).nullable().default(null)

export const bgapiSettings = z.object({
  packetMode: z
    .enum(['auto', 'on', 'off'])
    .default('auto')
    .meta({ title: 'Packet mode', labels: { auto: 'recognise it' } }),
  timeout: z.number().min(0.01).max(60).default(1).meta({ title: 'Response due in', unit: 's' }),
  /** Which directions were captured. For raw bytes, which one they are. */
  direction: z.enum(['auto', 'both', 'rx', 'tx']).default('auto'),
  wier: z.boolean().default(true).meta({ title: 'Plot WiER samples' }),
  samplesHandle: handle,
  configHandle: handle,
  /** The WiER's configuration byte, until one is seen on the wire. */
  config: z.int().min(0).max(255).nullable().default(null),
})
export type BgapiSettings = z.infer<typeof bgapiSettings>
