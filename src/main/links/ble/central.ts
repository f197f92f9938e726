import type { Advertisement } from '@shared/api/ble'
import type { LinkConditions } from '@shared/protocols/gatt/ports'
import type { CharacteristicId, GattService } from '@shared/protocols/gatt/profile'
import type { LinkHost } from '../link'

/** What a WiER at 1,000 samples/s needs, and a timeout longer than a short fade. */
export const WANTED_TIMING = { minIntervalMs: 7.5, maxIntervalMs: 15, timeoutMs: 4000 } as const

/** The same in Bluetooth's units of 1.25 and 10 ms. */
export const CONNECT_PARAMETERS = {
  minInterval: WANTED_TIMING.minIntervalMs / 1.25,
  maxInterval: WANTED_TIMING.maxIntervalMs / 1.25,
  latency: 0,
  timeout: WANTED_TIMING.timeoutMs / 10,
}

/** The size of an attribute packet until both sides agree on more. */
export const DEFAULT_MTU = 23

/** Null for what is no signal strength: 127 stands for none, and a BLED112 sometimes gives +25. */
export const validRssi = (dBm: number | null): number | null => (dBm !== null && dBm <= 20 ? dBm : null)

/**
 * One peripheral, connected. UUIDs are spelled as `shortUuid` gives them. Callers make one GATT request at a
 * time and bring their own time-outs. Requests fail with a `UserError`, at the latest when the link drops.
 */
export interface GattConnection {
  discover(): Promise<GattService[]>
  read(characteristic: CharacteristicId): Promise<Uint8Array>
  write(characteristic: CharacteristicId, bytes: Uint8Array, withResponse: boolean): Promise<void>
  /** Turns notifications, or else indications, on or off. Turning them on twice doubles nothing. */
  subscribe(characteristic: CharacteristicId, on: boolean): Promise<void>
  /** In dBm. */
  rssi(): Promise<number>
  /** The size of an attribute packet. */
  mtu(): Promise<number>
  /** As they stand now. */
  conditions(): LinkConditions | null
  /** Never fails, and nothing is reported after it. */
  disconnect(): Promise<void>
}

export interface ConnectionEvents {
  readonly notified: (characteristic: CharacteristicId, bytes: Uint8Array) => void
  /** The link dropped or the central failed. Called once at most, with a whole sentence. */
  readonly lost: (message: string) => void
}

/** A Bluetooth adapter. Retries, time-outs, and sharing it between scans and links are built on top. */
export interface Central {
  /** Reports every advertisement until `stopScan`, repeats included. Never called while scanning or connecting. */
  startScan(found: (advertisement: Advertisement) => void): Promise<void>
  stopScan(): Promise<void>
  /** One attempt at an address that a scan reported, with scanning stopped. It waits until `signal` aborts. */
  connect(address: string, events: ConnectionEvents, signal: AbortSignal): Promise<GattConnection>
  close(): Promise<void>
}

export interface CentralContext {
  /** The serial port of a central that has one. */
  readonly path: string
  readonly host: LinkHost
  /** The adapter has gone. Its connections must be told too. It is then closed, and opened anew when needed. */
  readonly failed: (message: string) => void
}

/** The default export of `links/ble/<id>/central-kind.ts`. */
export interface CentralKind {
  readonly id: string
  readonly title: string
  readonly needsPort: boolean
  /** Its peripherals are simulated, which the window must say. */
  readonly simulated?: boolean
  /** Throws a `UserError` that says what to do. */
  open(context: CentralContext): Promise<Central>
}
