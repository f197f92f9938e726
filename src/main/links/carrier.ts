import type { Chunk } from '@shared/protocols/decoder'
import { Listeners } from '../system/listeners'

/** The driver of a device that carries another link, as a dongle does. It exposes its line, and sends nothing by itself. */
export class Carrier {
  readonly onBytes = new Listeners<[Uint8Array]>()
  readonly onStop = new Listeners()
  /** Resolves when the link that it carries has sent its last commands. */
  hostDone: Promise<void> = Promise.resolve()

  constructor(readonly send: (bytes: Uint8Array) => Promise<void>) {}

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

export interface CarrierSource {
  readonly carrier: Carrier
  readonly label: string
  close(): Promise<void>
}
