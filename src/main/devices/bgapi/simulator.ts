import type { BgapiSettings } from '@shared/protocols/bgapi/settings'
import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import { WierFirmware } from '../wier/firmware'
import type { Controls } from './controls'
import { SimulatedDongle } from './dongle'
import { PicLink } from './pic-link'
import { SilabsCentral } from './silabs-central'
import { SilabsLink } from './silabs-link'

const isEfr32 = (role: Controls['plays']): boolean => role.startsWith('efr32')

/** Simulates a module alone or with its host, as the controls select. */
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
    const role = this.context.controls().plays
    // A module of the other generation cannot take over a running line.
    if (this.playing && isEfr32(this.playing.role) !== isEfr32(role)) this.context.wire.hangUp()
    if (this.playing?.role !== role) this.playing = { role, simulator: this.cast(role) }
    return this.playing.simulator
  }

  private cast(role: Controls['plays']): Required<Simulator> {
    const { context } = this
    if (role === 'efr32') return new SilabsCentral(context)
    if (role === 'efr32-link') return new SilabsLink(context)
    const sensor = new WierFirmware(context.random, context.controls)
    return role === 'dongle' ? new SimulatedDongle(context, sensor) : new PicLink(context, sensor)
  }
}
