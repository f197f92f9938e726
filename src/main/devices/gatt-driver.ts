import type { Chunk } from '@shared/protocols/decoder'
import { gattTable, NO_BYTES, readPort, subscribePort, TABLE_PORT } from '@shared/protocols/gatt/ports'
import { canSubscribe, type Characteristic, characteristicsOf } from '@shared/protocols/gatt/profile'
import { decodeJson } from '@shared/util/json'
import type { Driver, DriverContext } from './device'

/** A driver for a peripheral: asks for its characteristics, and calls `start` once they are known. */
export abstract class GattDriver<Settings> implements Driver<Settings> {
  protected characteristics: readonly Characteristic[] | null = null
  protected settings: Settings

  constructor(protected readonly context: DriverContext<Settings>) {
    this.settings = context.settings
    context.send(NO_BYTES, TABLE_PORT).catch(context.report)
  }

  receive({ port, bytes }: Chunk): void {
    if (port !== TABLE_PORT || this.characteristics) return
    this.characteristics = characteristicsOf(decodeJson(gattTable, bytes)?.services ?? [])
    this.start().catch(this.context.report)
  }

  stop(): void {}

  protected abstract start(): Promise<void>

  /** Does nothing if the peripheral does not offer that; nor does `subscribe`. */
  protected async read(port: string): Promise<void> {
    if (this.find(port)?.properties.includes('read')) await this.context.send(NO_BYTES, readPort(port))
  }

  protected async subscribe(port: string): Promise<void> {
    const characteristic = this.find(port)
    if (characteristic && canSubscribe(characteristic)) await this.context.send(Uint8Array.of(1), subscribePort(port))
  }

  private find(port: string): Characteristic | undefined {
    return this.characteristics?.find((characteristic) => characteristic.port === port)
  }
}
