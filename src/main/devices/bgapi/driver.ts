import type { BgapiSettings } from '@shared/protocols/bgapi/settings'
import type { Chunk } from '@shared/protocols/decoder'
import { Listeners } from '../../system/listeners'
import type { Driver, DriverContext } from '../device'

/** Sends nothing by itself. It lends the line to whatever acts as the module's host, such as a BLE central. */
export class BgapiDriver implements Driver<BgapiSettings> {
  readonly onBytes = new Listeners<[Uint8Array]>()
  readonly onStop = new Listeners()
  readonly send: (bytes: Uint8Array) => Promise<void>
  /** Resolves when the host has had its last words. */
  hostDone: Promise<void> = Promise.resolve()

  constructor(context: DriverContext<BgapiSettings>) {
    this.send = context.send
  }

  receive({ bytes }: Chunk): void {
    this.onBytes.emit(bytes)
  }

  leave(): Promise<void> {
    return this.hostDone
  }

  stop(): void {
    this.onStop.emit()
  }
}
