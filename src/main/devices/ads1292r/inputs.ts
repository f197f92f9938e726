import { MUX } from '@shared/protocols/ads1292r/registers/description'
import {
  type ChannelNumber,
  FULL_SCALE_CODE,
  gainOf,
  isRespirationOn,
  isHighReference,
  millivoltsPerCount,
  rateOf,
  referenceOf,
  testSignalMillivolts,
} from '@shared/protocols/ads1292r/registers/meaning'
import { datasheetNoise } from '@shared/protocols/ads1292r/registers/noise'
import { fieldOf, type RegisterValues } from '@shared/protocols/ads1292r/registers/values'
import { clamp } from '@shared/util/clamp'
import type { Random } from '@shared/util/random'
import { generatorMillivolts, testSquare } from '../test-signals'
import { Body } from '../physiology'
import type { Controls } from './settings'

const SUPPLY_MILLIVOLTS = 3300
const MILLIVOLTS_AT_25_CELSIUS = 145.3
const CHEST_MILLIVOLTS = 18
const BREATH_MILLIVOLTS = 0.06

/** What the simulated chip converts: whichever input its registers select. */
export class Inputs {
  private readonly body: Body

  constructor(private readonly random: Random) {
    this.body = new Body(random)
  }

  code(values: RegisterValues, channel: ChannelNumber, time: number, controls: Controls): number {
    if (fieldOf(values, `PD${channel}`) === 1) return 0
    const reference = referenceOf(values, null)
    // The board has no external reference.
    if (reference === null) return FULL_SCALE_CODE
    const gain = gainOf(values, channel) ?? 1
    const microvolts = datasheetNoise(rateOf(values) ?? 0, gain, isHighReference(reference))?.rms ?? 0
    const signal = this.millivolts(values, channel, time, controls) * (1 + controls.gainError / 100)
    const noise = (microvolts / 1000) * controls.noise * this.random.gaussian()
    return clamp(
      Math.round((signal + noise) / millivoltsPerCount(reference, gain)),
      -FULL_SCALE_CODE - 1,
      FULL_SCALE_CODE,
    )
  }

  private millivolts(values: RegisterValues, channel: ChannelNumber, time: number, controls: Controls): number {
    switch (fieldOf(values, `MUX${channel}`)) {
      case MUX.electrodes:
        if (channel === 2 && controls.electrodeOff) return Infinity
        if (channel === 1 && isRespirationOn(values))
          return CHEST_MILLIVOLTS + BREATH_MILLIVOLTS * this.body.breath(time)
        this.body.heartRate = controls.heartRate
        return (
          generatorMillivolts(controls, time, rateOf(values) ?? NaN) ??
          this.body.ecgMillivolts(time) * (channel === 1 ? 0.6 : 1)
        )
      case MUX.test:
        return (
          fieldOf(values, 'INT_TEST') *
          testSignalMillivolts(referenceOf(values, 0)) *
          (fieldOf(values, 'TEST_FREQ') ? testSquare(time) : 1)
        )
      case MUX.supply:
        return SUPPLY_MILLIVOLTS / (channel === 1 ? 2 : 4)
      case MUX.temperature:
        return MILLIVOLTS_AT_25_CELSIUS
      default:
        return 0
    }
  }
}
