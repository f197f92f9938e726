import { STANDARD } from '@shared/protocols/gatt/profile'
import { subscribePort } from '@shared/protocols/gatt/ports'
import { encodeConfig, type WierConfig } from '@shared/protocols/wier/config'
import { INFORMATION, WIER } from '@shared/protocols/wier/profile'
import type { Cancel } from '../../system/clock'
import { GattDriver } from '../gatt-driver'

// The decoder detects a write by the counter's restart, so one must have taken effect before the next is sent.
const WRITE_SPACING_SECONDS = 0.25
const RETRY_SECONDS = 2

/** Subscribes and writes the configuration, on each connection and each change. */
export class WierDriver extends GattDriver<WierConfig> {
  private written: number | null = null
  private busy = false
  private stopped = false
  private cancelPause: Cancel = () => {}

  configure(settings: WierConfig): void {
    this.settings = settings
    if (this.characteristics) void this.writeConfig()
  }

  async leave(): Promise<void> {
    this.stop()
    if (this.written === null || !this.settings.streaming) return
    await this.context.send(Uint8Array.of(encodeConfig({ ...this.settings, streaming: false })), WIER.config)
  }

  override stop(): void {
    this.stopped = true
    this.cancelPause()
  }

  protected async start(): Promise<void> {
    await this.writeConfig()
    // These are extras: a sensor without them, or one that refuses them, still streams.
    for (const port of [STANDARD.battery, ...INFORMATION]) if (!this.stopped) await this.read(port).catch(() => {})
    if (!this.stopped) await this.subscribe(STANDARD.battery).catch(() => {})
  }

  private async writeConfig(): Promise<void> {
    const { send, report, clock } = this.context
    const byte = encodeConfig(this.settings)
    if (this.busy || this.stopped || byte === this.written) return
    this.busy = true
    let pause = WRITE_SPACING_SECONDS
    try {
      if (this.written === null) await send(Uint8Array.of(1), subscribePort(WIER.samples))
      if (!this.stopped) await send(Uint8Array.of(byte), WIER.config)
      this.written = byte
    } catch (error) {
      report(error)
      pause = RETRY_SECONDS
    }
    if (this.stopped) return
    this.cancelPause = clock.after(pause, () => {
      this.busy = false
      void this.writeConfig()
    })
  }
}
