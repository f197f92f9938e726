import { LOW_REFERENCE_VOLTS, millivoltsPerCount } from '@shared/protocols/ads1292r/registers/meaning'
import { encodePacket } from '@shared/protocols/protocentral/packets'
import { concatBytes, encodeUtf8 } from '@shared/util/bytes'
import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import { Body } from '../physiology'
import { SamplePacer } from '../sample-pacer'
import type { Controls, Settings } from './settings'

const ECG_GAIN = 12
// Placed so that each breath carries the low 16 bits across their limit, as on a real board.
const CHEST_CODE = 3 * 2 ** 16 + 32_000
const BREATH_CODES = 1500
const NOISE_CODES = 60

export class ProtoCentralSimulator implements Simulator {
  private readonly body: Body
  private readonly pacer = new SamplePacer()
  private counter = 0

  constructor(private readonly context: SimulatorContext<Settings, Controls>) {
    this.body = new Body(context.random)
  }

  advance(seconds: number): void {
    const sent: Uint8Array[] = []
    this.pacer.advance(seconds, this.context.settings.rate, (time) => {
      if (this.counter === 0) sent.push(encodeUtf8('Start-up is done\r\n'))
      sent.push(this.packetAt(time))
    })
    this.context.wire.send(concatBytes(sent))
  }

  private packetAt(time: number): Uint8Array {
    const { body, context } = this
    const { variant, heartRate, breathRate, leadsOff } = context.controls()
    Object.assign(body, { heartRate, breathRate })
    const code = Math.round(
      body.ecgMillivolts(time) / millivoltsPerCount(LOW_REFERENCE_VOLTS, ECG_GAIN) +
        NOISE_CODES * context.random.gaussian(),
    )
    return encodePacket(variant, {
      counter: this.counter++,
      ecg: leadsOff ? 0 : variant === '2016' ? code : code >> 8,
      resp: Math.round(CHEST_CODE + BREATH_CODES * body.breath(time)),
      heartRate: leadsOff ? 0 : Math.round(heartRate),
      // The current sketch has its calculation commented out.
      breathRate: variant === 'current' || leadsOff ? 0 : Math.round(breathRate),
    })
  }
}
