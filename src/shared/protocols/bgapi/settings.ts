import { z } from 'zod'
import { MAX_ROUTES, payloadRoute } from './payload-routes'
import { apiFile } from './silabs/api'

const handle = z.int().min(1).max(0xffff).nullable().default(null)

export const bgapiSettings = z.object({
  packetMode: z
    .enum(['auto', 'on', 'off'])
    .default('auto')
    .meta({ title: 'Packet mode', labels: { auto: 'recognise it' } }),
  timeout: z.number().min(0.01).max(60).default(1).meta({ title: 'Response due in', unit: 's' }),
  /** Which directions were captured. For raw bytes, which one they are. */
  direction: z.enum(['auto', 'both', 'rx', 'tx']).default('auto'),
  /** The two directions were captured the wrong way round. */
  swapped: z.boolean().default(false),
  generation: z.enum(['auto', 'bluegiga', 'silabs']).default('auto'),
  /** Silicon Labs' API files. Null where none was chosen, so that the window may use those last loaded. */
  api: z.array(apiFile).max(3).nullable().default(null),
  payloads: z.array(payloadRoute).max(MAX_ROUTES).default([]),
  wier: z.boolean().default(true).meta({ title: 'Plot WiER samples' }),
  samplesHandle: handle,
  configHandle: handle,
  /** The WiER's configuration byte, until one is seen on the wire. */
  config: z.int().min(0).max(255).nullable().default(null),
})
export type BgapiSettings = z.infer<typeof bgapiSettings>
