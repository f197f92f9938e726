import { STANDARD } from '@shared/protocols/gatt/profile'
import { decodeConfig, DEFAULT_CONFIG, type WierConfig } from '@shared/protocols/wier/config'
import { COUNTER_MASK, encodePacket, PACKET_BYTES, SAMPLES_PER_PACKET } from '@shared/protocols/wier/packet'
import { WIER, WIER_SERVICES } from '@shared/protocols/wier/profile'
import { encodeUtf8 } from '@shared/util/bytes'
import { clamp } from '@shared/util/clamp'
import type { Random } from '@shared/util/random'
import type { PeripheralModel, PeripheralRadio } from '../../links/ble/peripheral-model'
import { SamplePacer } from '../sample-pacer'
import type { WierControls } from './controls'
import { FrontEnd } from './front-end'

const FAST_ADVERTISING_SECONDS = 30
const TEXTS: Readonly<Record<string, string>> = {
  [STANDARD.manufacturer]: 'BCNdevices',
  [STANDARD.model]: WIER.name,
  [STANDARD.firmware]: '220615-C',
}

/** As its designer measured: no loss up to 10 m, and up to half beyond. */
const lossAtDistance = (metres: number): number => clamp((metres - 10) / 20, 0, 0.5)

/** The WiER as a central sees it: advertising, connected or streaming. */
export class WierFirmware implements PeripheralModel {
  readonly name = WIER.name
  readonly address = 'c0:ff:ee:00:00:05'
  readonly services = WIER_SERVICES
  readonly advertisedServices = [STANDARD.batteryService, WIER.service]
  config: WierConfig = { ...DEFAULT_CONFIG, streaming: false }
  /** Packets handed to the radio and packets lost on purpose, since power-on. */
  readonly totals = { sent: 0, lost: 0 }
  private radio: PeripheralRadio | null = null
  private readonly subscribed = new Set<string>()
  private readonly frontEnd: FrontEnd
  private readonly pacer = new SamplePacer()
  private readonly packet = { ecg: [0, 0, 0], resp: [0, 0, 0], counter: 0, contactLost: false }
  private readonly bytes = new Uint8Array(PACKET_BYTES)
  private filled = 0
  private secondsInState = 0
  private battery: number

  constructor(
    private readonly random: Random,
    private readonly controls: () => WierControls,
  ) {
    this.frontEnd = new FrontEnd(random)
    this.battery = controls().battery
  }

  get advertisingInterval(): number | null {
    if (this.radio) return null
    return this.secondsInState < FAST_ADVERTISING_SECONDS ? 0.025 : 1.75
  }

  rssi(): number {
    return Math.round(-52 - 27 * Math.log10(this.controls().distance) + 1.5 * this.random.gaussian())
  }

  connect(radio: PeripheralRadio): void {
    this.disconnect()
    this.radio = radio
  }

  disconnect(): void {
    this.radio = null
    this.subscribed.clear()
    this.config = { ...this.config, streaming: false }
    this.secondsInState = 0
  }

  read(uuid: string): Uint8Array {
    if (uuid === WIER.samples) return this.bytes.slice()
    return uuid === STANDARD.battery ? Uint8Array.of(this.battery) : encodeUtf8(TEXTS[uuid] ?? '')
  }

  write(uuid: string, bytes: Uint8Array): void {
    if (uuid !== WIER.config || bytes.length !== 1) return
    this.config = decodeConfig(bytes[0])
    this.filled = this.packet.counter = 0
    this.packet.contactLost = false
  }

  subscribe(uuid: string, on: boolean): void {
    if (on) this.subscribed.add(uuid)
    else this.subscribed.delete(uuid)
  }

  advance(seconds: number): void {
    const controls = this.controls()
    this.secondsInState += seconds
    this.pacer.advance(seconds, this.config.rate, (time) => this.config.streaming && this.sample(time, controls))
    if (controls.battery !== this.battery) {
      this.battery = controls.battery
      if (this.subscribed.has(STANDARD.battery)) this.radio?.notify(STANDARD.battery, this.read(STANDARD.battery))
    }
    const { radio } = this
    if (radio && controls.dropAfter > 0 && this.secondsInState >= controls.dropAfter) {
      this.disconnect()
      radio.hangUp()
    }
  }

  private sample(time: number, controls: WierControls): void {
    const { frontEnd, packet } = this
    frontEnd.sample(time, this.config, controls)
    packet.ecg[this.filled] = frontEnd.ecg
    packet.resp[this.filled] = frontEnd.resp
    packet.contactLost ||= controls.contactLost
    if (++this.filled < SAMPLES_PER_PACKET) return
    encodePacket(packet, this.bytes)
    if (this.subscribed.has(WIER.samples)) this.transmit(controls)
    this.filled = 0
    packet.counter = (packet.counter + 1) & COUNTER_MASK
    packet.contactLost = false
  }

  private transmit({ loss, distance }: WierControls): void {
    if (this.random.chance(1 - (1 - loss / 100) * (1 - lossAtDistance(distance)))) {
      this.totals.lost++
    } else {
      this.totals.sent++
      this.radio?.notify(WIER.samples, this.bytes)
    }
  }
}
