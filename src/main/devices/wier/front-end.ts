import type { WierConfig } from '@shared/protocols/wier/config'
import { codeForMillivolts, OHMS_PER_CODE } from '@shared/protocols/wier/packet'
import type { Random } from '@shared/util/random'
import { Body } from '../physiology'
import type { WierControls } from './controls'

const CHEST_OHMS = 5600
const BREATH_OHMS = 0.8
// The reference divided by 2400, as the datasheet has it.
const TEST_MILLIVOLTS = 2420 / 2400

/** The gain of the converter's third-order sinc filter, which is -3 dB at 0.262 x the rate. */
function sincGain(frequency: number, rate: number): number {
  const angle = (Math.PI * frequency) / rate
  return (Math.sin(angle) / angle) ** 3
}

/** The WiER's ADS1292R and what its electrodes are on. `sample` sets `ecg` and `resp` to the next codes. */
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
      // The inputs are switched off the electrodes, and their noise with them.
      const level = time % 1 < 0.5 ? TEST_MILLIVOLTS : -TEST_MILLIVOLTS
      this.ecg = this.resp = codeForMillivolts(level + noise / 8, gain)
      return
    }
    body.heartRate = controls.heartRate
    body.breathRate = controls.breathRate
    const { generator, contactLost } = controls
    const input =
      generator > 0 ? sincGain(generator, rate) * Math.sin(2 * Math.PI * generator * time) : body.ecgMillivolts(time)
    // The lead-off current drives an open input to the rail.
    this.ecg = codeForMillivolts(contactLost ? Infinity : input + noise, gain)
    this.resp = contactLost
      ? this.ecg
      : Math.round((CHEST_OHMS + BREATH_OHMS * body.breath(time) + noise) / OHMS_PER_CODE)
  }
}
