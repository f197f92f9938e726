import { z } from 'zod'
import type { TextSettings } from '@shared/protocols/text/settings'
import { encodeUtf8 } from '@shared/util/bytes'
import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import { Body } from '../physiology'
import { SamplePacer } from '../sample-pacer'

export const controls = z.object({
  style: z
    .enum(['labels', 'commas', 'teleplot'])
    .default('labels')
    .meta({ title: 'Line style', labels: { labels: 'label:value', commas: 'commas', teleplot: 'Teleplot' } }),
  channels: z.int().min(1).max(32).default(2).meta({ title: 'Channels' }),
  heartRate: z.number().min(20).max(250).default(72).meta({ title: 'Heart rate', unit: '/min' }),
  noise: z.number().min(0).max(500).default(1.5).meta({ title: 'Noise', unit: 'counts' }),
  leadsOff: z.boolean().default(false).meta({ title: 'Leads off' }),
})

const DEFAULT_RATE = 250
// What a UART could carry at the very most.
const MAX_RATE = 100_000

/** A sketch that prints an ECG, a breathing signal and test tones. */
export class TextSimulator implements Simulator {
  private readonly body: Body
  private readonly pacer = new SamplePacer()
  private unsent = '\r\n'

  constructor(private readonly context: SimulatorContext<TextSettings, z.infer<typeof controls>>) {
    this.body = new Body(context.random)
  }

  advance(seconds: number): void {
    this.pacer.advance(
      seconds,
      Math.min(this.context.settings.rate ?? DEFAULT_RATE, MAX_RATE),
      (time) => (this.unsent += this.print(time)),
    )
    this.context.wire.send(encodeUtf8(this.unsent))
    this.unsent = ''
  }

  receive(bytes: Uint8Array): void {
    this.unsent += `Received ${bytes.length} bytes\r\n`
  }

  private print(time: number): string {
    const { style, channels, heartRate, noise, leadsOff } = this.context.controls()
    if (leadsOff) return '!\r\n'
    this.body.heartRate = heartRate
    const fields = Array.from({ length: channels }, (_, index) => {
      const [label, signal] = this.signal(index, time)
      const value = Math.round(signal + noise * this.context.random.gaussian())
      return style === 'commas' ? String(value) : `${style === 'teleplot' ? '>' : ''}${label}:${value}`
    })
    return fields.join(style === 'teleplot' ? '\r\n' : ',') + '\r\n'
  }

  private signal(index: number, time: number): [label: string, counts: number] {
    if (index === 0) return ['ecg', 340 + 280 * this.body.ecgMillivolts(time)]
    if (index === 1) return ['resp', 512 + 120 * this.body.breath(time)]
    return [`tone${index - 1}`, 512 + 400 * Math.sin(2 * Math.PI * (index - 1) * time)]
  }
}
