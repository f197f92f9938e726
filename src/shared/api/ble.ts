import { z } from 'zod'
import type { GattService } from '../protocols/gatt/profile'
import { command, topic } from './contract'

export interface Advertisement {
  /** In lower case, as `c0:ff:ee:00:00:05`. macOS hides addresses, and gives an identifier instead. */
  readonly address: string
  /** Empty where this packet names none. */
  readonly name: string
  /** In dBm; null where the adapter gave none. */
  readonly rssi: number | null
  readonly services: readonly string[]
}

export const centralOptions = z.object({
  central: z.string().default('noble'),
  /** The serial port of a central that has one. */
  path: z.string().default(''),
})
export type CentralOptions = z.infer<typeof centralOptions>

export const RETRY_DEFAULTS = { timeout: 10, attempts: 4 } as const

// On the command line, a UUID such as 1234 comes as a number.
const chosenUuid = z.coerce.string().trim().max(48).default('')

export const bleOptions = centralOptions.extend({
  /** A name or an address. */
  target: z.string().trim().min(1, 'give the name or the address of a device').max(248),
  /** Seconds to find the device, and for each attempt to connect. */
  timeout: z.number().positive().max(600).default(RETRY_DEFAULTS.timeout),
  attempts: z.int().min(1).max(100).default(RETRY_DEFAULTS.attempts),
  /** For a device that sends a stream of bytes: its characteristics. Empty finds them. */
  notify: chosenUuid,
  write: chosenUuid,
})
export type BleOptions = z.infer<typeof bleOptions>

export interface CentralSummary {
  readonly id: string
  readonly title: string
  readonly needsPort: boolean
}

export interface ScanStatus {
  readonly scanning: boolean
  /** Why the scan ended by itself. */
  readonly failure: string | null
  /** In the order found. */
  readonly found: readonly Advertisement[]
}

export const centrals = topic<readonly CentralSummary[]>('ble.centrals', [])
export const scanStatus = topic<ScanStatus>('ble.scan', { scanning: false, failure: null, found: [] })

export const startScan = command('ble.start-scan', centralOptions).returns()
/** Connects, reads the list and disconnects. */
export const listServices = command('ble.list-services', bleOptions).returns<GattService[]>()
export const stopScan = command('ble.stop-scan', z.object({})).returns()
