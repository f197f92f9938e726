import type { BgapiSettings } from '@shared/protocols/bgapi/settings'
import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import { WierFirmware } from '../wier/firmware'
import type { Controls } from './controls'
import { SimulatedDongle } from './dongle'
import { PicLink } from './pic-link'

/** Simulates the dongle or the PIC's line, as the controls select. */
export class BgapiSimulator implements Simulator {
  private playing: { role: Controls['plays']; simulator: Required<Simulator> } | null = null

  constructor(private readonly context: SimulatorContext<BgapiSettings, Controls>) {}

  advance(seconds: number): void {
    this.current().advance(seconds)
  }

  receive(bytes: Uint8Array, port: string): void {
    this.current().receive(bytes, port)
  }

  private current(): Required<Simulator> {
    const { context } = this
    const role = context.controls().plays
    if (this.playing?.role !== role) {
      const sensor = new WierFirmware(context.random, context.controls)
      const simulator = role === 'dongle' ? new SimulatedDongle(context, sensor) : new PicLink(context, sensor)
      this.playing = { role, simulator }
    }
    return this.playing.simulator
  }
}
