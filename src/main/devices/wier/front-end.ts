import { LOW_REFERENCE_VOLTS, testSignalMillivolts } from '@shared/protocols/ads1292r/registers/meaning'
import type { WierConfig } from '@shared/protocols/wier/config'
import { codeForMillivolts, OHMS_PER_CODE } from '@shared/protocols/wier/packet'
import type { Random } from '@shared/util/random'
import { generatorMillivolts, testSquare } from '../test-signals'
import { Body } from '../physiology'
import type { WierControls } from './controls'

const CHEST_OHMS = 5600
const BREATH_OHMS = 0.8
const TEST_MILLIVOLTS = testSignalMillivolts(LOW_REFERENCE_VOLTS)

/** Simulates the WiER's ADS1292R and its input signals. `sample` sets `ecg` and `resp` to the next codes. */
export class FrontEnd {
  ecg = 0
  resp = 0
  private readonly body: Body

  constructor(private readonly random: Random) {
    this.body = new Body(random)
  }

  sample(time: number, { rate, gain, test }: WierConfig, controls: WierControls): void {
    const { body } = this
    const noise = (controls.noise / 1000) * this.random.gaussian()
    if (test) {
      // The inputs are disconnected from the electrodes, so there is no electrode noise.
      const level = TEST_MILLIVOLTS * testSquare(time)
      this.ecg = this.resp = codeForMillivolts(level + noise / 8, gain)
      return
    }
    body.heartRate = controls.heartRate
    body.breathRate = controls.breathRate
    const { contactLost } = controls
    const input = generatorMillivolts(controls, time, rate) ?? body.ecgMillivolts(time)
    // The lead-off current drives an open input to the rail.
    this.ecg = codeForMillivolts(contactLost ? Infinity : input + noise, gain)
    this.resp = contactLost
      ? this.ecg
      : Math.round((CHEST_OHMS + BREATH_OHMS * body.breath(time) + noise) / OHMS_PER_CODE)
  }
}
