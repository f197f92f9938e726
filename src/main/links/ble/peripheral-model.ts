import type { GattService } from '@shared/protocols/gatt/profile'

/** The radio's side of a connection to a simulated peripheral. */
export interface PeripheralRadio {
  /** `bytes` are valid only during the call. */
  notify(uuid: string, bytes: Uint8Array): void
  /** The peripheral has dropped the link, and is advertising again. */
  hangUp(): void
}

/** A simulated peripheral, for anything to serve that stands in for a radio. It has no clock. */
export interface PeripheralModel {
  readonly name: string
  readonly address: string
  readonly services: readonly GattService[]
  readonly advertisedServices: readonly string[]
  /** Seconds between advertisements; null while connected. */
  readonly advertisingInterval: number | null
  /** As a central would measure it now, in dBm. */
  rssi(): number
  connect(radio: PeripheralRadio): void
  disconnect(): void
  read(uuid: string): Uint8Array
  write(uuid: string, bytes: Uint8Array): void
  subscribe(uuid: string, on: boolean): void
  advance(seconds: number): void
}
