import { z } from 'zod'

export interface Advertisement {
  /** In lower case, as `c0:ff:ee:00:00:05`. macOS hides addresses, and gives an identifier instead. */
  readonly address: string
  /** Empty where this packet names none. */
  readonly name: string
  /** In dBm. */
  readonly rssi: number
  readonly services: readonly string[]
}

export const centralOptions = z.object({
  central: z.string().default('noble'),
  /** The serial port of a central that has one. */
  path: z.string().default(''),
})
export type CentralOptions = z.infer<typeof centralOptions>

export const bleOptions = centralOptions.extend({
  /** A name or an address. */
  target: z.string().trim().min(1, 'give the name or the address of a device').max(248),
  /** Seconds to find the device, and for each attempt to connect. */
  timeout: z.number().positive().max(600).default(10),
  attempts: z.int().min(1).max(100).default(4),
})
export type BleOptions = z.infer<typeof bleOptions>
