import { z } from 'zod'
import { gattServices } from './profile'

/*
 * Every GATT operation is bytes on a port of the link, so that it is recorded and replayed like serial bytes:
 *
 *   port             sent                 received
 *   UUID             a write              a notification
 *   UUID/read        nothing: a request   the value
 *   UUID/subscribe   01 on, 00 off        the same, once done
 *   table            nothing: a request   the services, as JSON
 *   rssi                                  one signed byte, in dBm
 *   conditions                            the connection's timing and the central's limits, as JSON
 */
export const TABLE_PORT = 'table'
export const RSSI_PORT = 'rssi'
export const CONDITIONS_PORT = 'conditions'
export const RSSI_SECONDS = 1
export const NO_BYTES = new Uint8Array(0)

export const readPort = (characteristic: string): string => `${characteristic}/read`
export const subscribePort = (characteristic: string): string => `${characteristic}/subscribe`

export function parsePort(port: string): { characteristic: string; operation: string } {
  const [characteristic, operation = 'value'] = port.split('/')
  return { characteristic, operation }
}

export const gattTable = z.object({
  version: z.literal(1),
  name: z.string(),
  address: z.string(),
  services: gattServices,
})
export type GattTable = z.infer<typeof gattTable>

const connectionTiming = z.object({ intervalMs: z.number(), latency: z.number(), timeoutMs: z.number() })
export type ConnectionTiming = z.infer<typeof connectionTiming>

export const linkConditions = z.object({
  version: z.literal(1),
  /** Null where the system keeps it to itself. */
  timing: connectionTiming.nullable(),
  measuresRssi: z.boolean(),
  /** A write that the device refuses is reported as done. */
  hidesRefusals: z.boolean(),
})
export type LinkConditions = z.infer<typeof linkConditions>
