import type { Advertisement } from '@shared/api/ble'
import type { CharacteristicId, GattService } from '@shared/protocols/gatt/profile'

/** What the BLE process does. Connections go by a number that the caller gives them. */
export interface NobleCalls {
  start(): Promise<void>
  startScan(): Promise<void>
  stopScan(): Promise<void>
  connect(link: number, address: string): Promise<void>
  /** Also gives up an attempt to connect. */
  disconnect(link: number): Promise<void>
  discover(link: number): Promise<GattService[]>
  read(link: number, characteristic: CharacteristicId): Promise<Uint8Array>
  write(link: number, characteristic: CharacteristicId, bytes: Uint8Array, withResponse: boolean): Promise<void>
  subscribe(link: number, characteristic: CharacteristicId, on: boolean): Promise<void>
  rssi(link: number): Promise<number>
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
      readonly bytes: Uint8Array
    }
  | { readonly kind: 'lost'; readonly link: number; readonly message: string }
  | { readonly kind: 'failed'; readonly message: string }
