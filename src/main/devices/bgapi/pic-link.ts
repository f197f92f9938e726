import { encodeMessage, withPrefix } from '@shared/protocols/bgapi/codec'
import { ERROR } from '@shared/protocols/bgapi/errors'
import type { CommandName, CommandParams, Params } from '@shared/protocols/bgapi/messages'
import { LINK_FLAG, NO_BOND } from '@shared/protocols/bgapi/types'
import { WIER_HANDLES } from '@shared/protocols/bgapi/wier-stack'
import { STANDARD } from '@shared/protocols/gatt/profile'
import { DEFAULT_CONFIG, encodeConfig } from '@shared/protocols/wier/config'
import { WIER } from '@shared/protocols/wier/profile'
import { concatBytes, toHex } from '@shared/util/bytes'
import type { PeripheralModel } from '../../links/ble/peripheral-model'
import type { Simulator } from '../../links/simulator/simulator'
import { type ModuleContext, SimulatedModule, VERSION } from './module'

const COLLECTOR = 'c0:ff:ee:00:00:10'
const FAST_ADVERTISING_SECONDS = 30
const SETUP_SECONDS = 0.1
// The real PIC's timeout is not documented. This one stops waiting, and drops the commands queued meanwhile.
const RESPONSE_TIMEOUT_SECONDS = 0.2
const MAX_QUEUED = 8
// A step is long after a stall of this computer, and the module must not seem to have stalled too.
const MAX_UNANSWERED = 64
const TIMER_HZ = 32768

/** Both directions of the line between a WiER's PIC and its BLE112, while a collector connects and takes samples. */
export class PicLink implements Simulator {
  private readonly module: SimulatedModule
  private queue: { name: CommandName; bytes: Uint8Array }[] = []
  /** Samples that are on the line. The module answers them at the end of the step, and the PIC goes on meanwhile. */
  private readonly unanswered: Uint8Array[] = []
  private now = 0
  private waitingSince: number | null = null
  private phase: 'off' | 'advertising' | 'advertising slowly' | 'connected' | 'streaming' = 'off'
  private phaseSince = 0
  private rate = 0

  constructor(
    private readonly context: ModuleContext,
    private readonly sensor: PeripheralModel,
  ) {
    this.module = new SimulatedModule(context, {
      packetMode: true,
      address: sensor.address,
      booted: () => this.start(),
      answered: () => (this.waitingSince = null),
      handlers: {
        attributes_send: () => ({ result: this.module.happens('refused') ? ERROR.out_of_memory : ERROR.success }),
      },
    })
  }

  receive(bytes: Uint8Array): void {
    this.module.receive(bytes)
  }

  advance(seconds: number): void {
    this.now += seconds
    if (this.phase === 'off') this.module.boot()
    this.module.advance(seconds)
    this.playCollector()
    this.sensor.advance(seconds)
    this.sendQueued()
    this.answerSamples()
  }

  private answerSamples(): void {
    for (const bytes of this.unanswered.splice(0)) this.module.receive(bytes)
  }

  private enter(phase: PicLink['phase']): void {
    this.phase = phase
    this.phaseSince = this.now
  }

  private start(): void {
    this.sensor.disconnect()
    this.queue = []
    this.waitingSince = null
    this.module.raise('system_boot', VERSION)
    const value = toHex(this.sensor.read(STANDARD.firmware))
    this.command('attributes_write', { handle: WIER_HANDLES.firmware, offset: 0, value })
    this.advertise('advertising')
  }

  private writeBattery(percent: Uint8Array): void {
    this.command('attributes_write', { handle: WIER_HANDLES.battery, offset: 0, value: toHex(percent) })
  }

  private advertise(phase: 'advertising' | 'advertising slowly'): void {
    const [min, max] = phase === 'advertising' ? [32, 48] : [1600, 4000]
    this.enter(phase)
    this.command('gap_set_adv_parameters', { adv_interval_min: min, adv_interval_max: max, adv_channels: 7 })
    this.command('gap_set_mode', { discover: 2, connect: 2 })
  }

  private playCollector(): void {
    const { connectAfter, sampleRate } = this.context.controls()
    const elapsed = this.now - this.phaseSince
    if (this.phase === 'advertising' && elapsed >= FAST_ADVERTISING_SECONDS) this.advertise('advertising slowly')
    else if (this.phase === 'advertising' && elapsed >= connectAfter) this.connect()
    else if (this.phase === 'advertising slowly' && elapsed + FAST_ADVERTISING_SECONDS >= connectAfter) this.connect()
    else if (this.phase === 'connected' && elapsed >= SETUP_SECONDS) this.subscribe()
    if (this.phase !== 'streaming' || this.rate === sampleRate) return
    this.rate = sampleRate
    const config = Uint8Array.of(encodeConfig({ ...DEFAULT_CONFIG, rate: sampleRate }))
    const write = { connection: 0, reason: 0, handle: WIER_HANDLES.config, offset: 0, value: toHex(config) }
    this.module.raise('attributes_value', write)
    this.sensor.write(WIER.config, config)
  }

  private connect(): void {
    const flags = LINK_FLAG.connected | LINK_FLAG.completed
    const parameters = { conn_interval: 24, timeout: 400, latency: 0, bonding: NO_BOND }
    this.enter('connected')
    this.module.raise('connection_status', { connection: 0, flags, address: COLLECTOR, address_type: 0, ...parameters })
    this.module.raise('connection_feature_ind', { connection: 0, features: '0100000000000000' })
    this.command('connection_update', { connection: 0, interval_min: 6, interval_max: 6, latency: 100, timeout: 100 })
    this.sensor.connect({
      notify: (uuid, bytes) => {
        if (uuid !== WIER.samples) this.writeBattery(bytes)
        else if (this.queue.length < MAX_QUEUED)
          this.command('attributes_send', { connection: 0, handle: WIER_HANDLES.samples, value: toHex(bytes) })
        if (!this.context.controls().impatient) this.sendQueued()
      },
      hangUp: () => {
        this.queue = []
        this.module.raise('connection_disconnected', { connection: 0, reason: ERROR.connection_timeout })
        this.advertise('advertising')
      },
    })
  }

  private subscribe(): void {
    this.module.raise('attributes_status', { handle: WIER_HANDLES.battery, flags: 1 })
    this.module.raise('attributes_status', { handle: WIER_HANDLES.samples, flags: 1 })
    for (const uuid of [STANDARD.battery, WIER.samples]) this.sensor.subscribe(uuid, true)
    this.writeBattery(this.sensor.read(STANDARD.battery))
    this.enter('streaming')
    this.rate = 0
  }

  private command<Name extends CommandName>(name: Name, params: CommandParams<Name>): void {
    const bytes = withPrefix(encodeMessage({ kind: 'command', name, params: params as Params }))
    // A common mistake: the length prefix includes its own byte.
    if (this.module.happens('wrongPrefix')) bytes[0]++
    this.queue.push({ name, bytes })
  }

  private sendQueued(): void {
    const { impatient } = this.context.controls()
    while (
      this.queue.length > 0 &&
      (impatient || this.now - (this.waitingSince ?? -Infinity) > RESPONSE_TIMEOUT_SECONDS)
    ) {
      const sent = this.queue.splice(0, impatient ? this.queue.length : 1)
      const bytes = concatBytes(sent.map((command) => command.bytes))
      const timestamp = Math.round(this.now * TIMER_HZ) % 2 ** 32
      // Outside streaming the module sleeps, and the PIC wakes it by a pin.
      if (this.phase !== 'streaming')
        this.module.raise('hardware_io_port_status', { timestamp, port: 0, irq: 1, state: 1 })
      this.context.wire.send(bytes, '', 'tx')
      // The firmware waits for every response but that to `attributes_send`.
      if (sent[0].name === 'attributes_send') {
        this.waitingSince = null
        if (this.unanswered.push(bytes) >= MAX_UNANSWERED) this.answerSamples()
      } else {
        this.answerSamples()
        this.waitingSince = this.now
        this.module.receive(bytes)
      }
    }
  }
}
