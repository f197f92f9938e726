import { HEALTH_PROFILES } from '@shared/protocols/gatt/health/profiles'
import { type GattService, type Property, STANDARD } from '@shared/protocols/gatt/profile'
import type { Random } from '@shared/util/random'
import type { PeripheralModel, PeripheralRadio } from '../../links/ble/peripheral-model'
import { SamplePacer } from '../sample-pacer'
import { type GattControls, SENSOR_NAMES, type SensorKind } from './controls'
import {
  bloodPressureValue,
  cuffValue,
  FAULTY_VALUES,
  heartRateValue,
  oximeterValue,
  temperatureValue,
} from './health-values'

const CHARACTERISTICS: Readonly<Record<SensorKind, readonly string[]>> = {
  strap: ['2a37'],
  oximeter: ['2a5f', '2a5e'],
  pressure: ['2a35', '2a36'],
  thermometer: ['2a1c', '2a1e'],
  faulty: ['2a37', '2a35'],
}
// A one-off measurement is repeated this often, and its result comes at this second of the cycle.
const [CYCLE_SECONDS, RESULT_SECOND] = [15, 8]
const BREATH_SWING = 0.04

function servicesOf(kind: SensorKind): GattService[] {
  const services = new Map<string, GattService['characteristics']>()
  for (const uuid of [...CHARACTERISTICS[kind], STANDARD.battery]) {
    const profile = HEALTH_PROFILES.get(uuid)
    if (!profile) continue
    const delivery = kind === 'faulty' ? 'notify' : profile.delivery
    const properties: Property[] = uuid === STANDARD.battery ? ['read', 'notify'] : [delivery]
    services.set(profile.service, [...(services.get(profile.service) ?? []), { uuid, properties }])
  }
  return [...services].map(([uuid, characteristics]) => ({ uuid, characteristics }))
}

/** A sensor with standard health profiles, as a central sees it. */
export class HealthSensor implements PeripheralModel {
  readonly name: string
  readonly address = 'c0:ff:ee:00:00:0d'
  readonly services: readonly GattService[]
  readonly advertisedServices: readonly string[]
  private radio: PeripheralRadio | null = null
  private readonly subscribed = new Set<string>()
  private readonly pacer = new SamplePacer()
  private lastBeat = 0
  private battery: number

  constructor(
    private readonly kind: SensorKind,
    private readonly random: Random,
    private readonly controls: () => GattControls,
  ) {
    this.name = SENSOR_NAMES[kind]
    this.services = servicesOf(kind)
    this.advertisedServices = this.services.map(({ uuid }) => uuid)
    this.battery = controls().battery
  }

  get advertisingInterval(): number | null {
    return this.radio ? null : 0.1
  }

  rssi(): number {
    return Math.round(-55 + 1.5 * this.random.gaussian())
  }

  connect(radio: PeripheralRadio): void {
    this.disconnect()
    this.radio = radio
  }

  disconnect(): void {
    this.radio = null
    this.subscribed.clear()
  }

  read(): Uint8Array {
    // The faulty sensor sends its converter's count in place of a percentage.
    return Uint8Array.of(this.kind === 'faulty' ? 155 + this.battery : this.battery)
  }

  write(): void {}

  subscribe(uuid: string, on: boolean): void {
    if (on) this.subscribed.add(uuid)
    else this.subscribed.delete(uuid)
  }

  advance(seconds: number): void {
    const controls = this.controls()
    this.pacer.advance(seconds, 1, (second) => {
      for (const uuid of CHARACTERISTICS[this.kind]) this.send(uuid, this.valueAt(second, uuid, controls))
    })
    if (controls.battery === this.battery) return
    this.battery = controls.battery
    this.send(STANDARD.battery, this.read())
  }

  private send(uuid: string, value: Iterable<number> | null): void {
    if (value && this.subscribed.has(uuid)) this.radio?.notify(uuid, Uint8Array.from(value))
  }

  private valueAt(second: number, uuid: string, controls: GattControls): number[] | null {
    if (this.kind === 'faulty')
      return uuid === '2a37' || second % 5 === 2 ? FAULTY_VALUES[uuid](controls, second) : null
    const phase = second % CYCLE_SECONDS
    if (HEALTH_PROFILES.get(uuid)?.pace === 'once' && phase !== RESULT_SECOND) return null
    switch (uuid) {
      case '2a37':
        return heartRateValue(controls, this.beatsUpTo(second, controls))
      case '2a5f':
        return oximeterValue(controls, 0x08)
      case '2a5e':
        return oximeterValue(controls, 0x04)
      case '2a35':
        return bloodPressureValue(controls)
      case '2a36': {
        const [top, bottom] = [controls.systolic + 30, controls.diastolic - 20]
        const deflated = (phase - 2) / (RESULT_SECOND - 3)
        return cuffValue(
          controls,
          deflated < 0 ? (top * phase) / 2 : deflated > 1 ? 0 : top + (bottom - top) * deflated,
        )
      }
      default:
        return temperatureValue(controls, controls.temperature + (uuid === '2a1e' ? 0.02 * this.random.gaussian() : 0))
    }
  }

  /** The intervals that have ended since the last call. They swing with the breath. */
  private beatsUpTo(time: number, { heartRate, breathRate }: GattControls): number[] {
    const intervals: number[] = []
    for (;;) {
      const interval = (60 / heartRate) * (1 + BREATH_SWING * Math.sin((2 * Math.PI * this.lastBeat * breathRate) / 60))
      if (this.lastBeat + interval > time) return intervals
      this.lastBeat += interval
      intervals.push(interval)
    }
  }
}
