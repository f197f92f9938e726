import type { Params } from '@shared/protocols/bgapi/messages'
import type { BgapiSettings } from '@shared/protocols/bgapi/settings'
import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import type { Controls } from './controls'
import { PATCH, SilabsCentral } from './silabs-central'

type Step = readonly [name: string, params?: Params]

const STEP_SECONDS = 0.15
const connection = 1
const OPEN: Step = ['connection_open', { address: PATCH.address, initiating_phy: 1 }]
const AFTER: Readonly<Record<string, readonly Step[] | undefined>> = {
  system_boot: [
    ['system_hello'],
    ['system_get_identity_address'],
    ['scanner_start', { scanning_phy: 1, discover_mode: 1 }],
    ['scanner_stop'],
    OPEN,
  ],
  connection_opened: [
    ['gatt_discover_primary_services', { connection }],
    ['gatt_discover_characteristics', { connection, service: PATCH.service }],
    ['gatt_set_characteristic_notification', { connection, characteristic: PATCH.heartRate, flags: 1 }],
    ['gatt_set_characteristic_notification', { connection, characteristic: PATCH.frames, flags: 1 }],
  ],
  connection_closed: [OPEN],
}

/** Both wires between an EFR32 and a host that connects to the patch and subscribes. */
export class SilabsLink implements Simulator {
  private readonly central: SilabsCentral
  private steps: Step[] = []
  private sent: Uint8Array | null = null
  private sinceStep = 0

  constructor(private readonly context: SimulatorContext<BgapiSettings, Controls>) {
    this.central = new SilabsCentral(context)
    this.central.module.onEvent = (name) => (this.steps = [...(AFTER[name] ?? this.steps)])
  }

  receive(bytes: Uint8Array): void {
    this.central.receive(bytes)
  }

  advance(seconds: number): void {
    if (this.sent) this.central.receive(this.sent)
    this.sent = null
    this.central.advance(seconds)
    this.sinceStep += seconds
    const step = this.sinceStep >= STEP_SECONDS && this.steps.shift()
    if (!step) return
    this.sinceStep = 0
    this.sent = this.central.module.encode('command', step[0], step[1] ?? {})
    if (this.sent) this.context.wire.send(this.sent, '', 'tx')
  }
}
