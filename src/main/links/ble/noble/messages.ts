import type { Advertisement } from '@shared/api/ble'
import type { LinkConditions } from '@shared/protocols/gatt/ports'
import type { CharacteristicId, GattService } from '@shared/protocols/gatt/profile'

/** The package that drives the adapter, and its binding to the system. */
export interface NobleBuild {
  readonly name: string
  readonly version: string
  readonly binding: 'hci' | 'mac' | 'win'
  /** Set where it is plain without trying that permission is missing. */
  readonly permissionAdvice?: string
}

/**
 * What the BLE process does. Connections go by a number that the caller gives them. Messages are JSON, with values in
 * hex, since the two ends may be different versions of Node.
 */
export interface NobleCalls {
  /** Leaves the adapter alone. */
  load(): Promise<NobleBuild>
  start(): Promise<void>
  startScan(): Promise<void>
  stopScan(): Promise<void>
  connect(link: number, address: string): Promise<void>
  /** Also gives up an attempt to connect. */
  disconnect(link: number): Promise<void>
  discover(link: number): Promise<GattService[]>
  read(link: number, characteristic: CharacteristicId): Promise<string>
  write(link: number, characteristic: CharacteristicId, hex: string, withResponse: boolean): Promise<void>
  subscribe(link: number, characteristic: CharacteristicId, on: boolean): Promise<void>
  rssi(link: number): Promise<number>
  mtu(link: number): Promise<number>
}

export type ToProcess =
  | { readonly kind: 'call'; readonly id: number; readonly name: keyof NobleCalls; readonly args: readonly unknown[] }
  | { readonly kind: 'exit' }

export type FromProcess =
  | { readonly kind: 'result'; readonly id: number; readonly value: unknown }
  | { readonly kind: 'error'; readonly id: number; readonly message: string }
  | { readonly kind: 'found'; readonly advertisement: Advertisement }
  | {
      readonly kind: 'notified'
      readonly link: number
      readonly characteristic: CharacteristicId
      readonly hex: string
    }
  | { readonly kind: 'conditions'; readonly link: number; readonly conditions: LinkConditions }
  | { readonly kind: 'lost'; readonly link: number; readonly message: string }
  | { readonly kind: 'failed'; readonly message: string }
