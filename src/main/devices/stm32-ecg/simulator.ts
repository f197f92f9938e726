import { COMMAND_BYTES, MAX_COUNT, rateInCommand, RUN_SECONDS } from '@shared/protocols/stm32-ecg/protocol'
import { encodeUtf8 } from '@shared/util/bytes'
import { clamp } from '@shared/util/clamp'
import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import { Body } from '../physiology'
import { SamplePacer } from '../sample-pacer'
import type { Controls, Settings } from './settings'

const COUNTS_PER_MILLIVOLT = 1100
const BASELINE_COUNTS = 1250

export class Stm32Simulator implements Simulator {
  private readonly body: Body
  private readonly pacer = new SamplePacer()
  /** Never cleared, as in the firmware, so digits of earlier samples stay behind the NUL. */
  private readonly buffer = new Uint8Array(5)
  private readonly command: number[] = []
  private rate = 150
  private samplesLeft = 0
  private uartFreeAt = 0

  constructor(private readonly context: SimulatorContext<Settings, Controls>) {
    this.body = new Body(context.random)
  }

  receive(bytes: Uint8Array): void {
    for (const byte of bytes) {
      if (this.command.push(byte) < COMMAND_BYTES) continue
      const rate = rateInCommand(Uint8Array.from(this.command.splice(0)))
      if (rate === null) continue
      this.rate = rate
      this.samplesLeft = RUN_SECONDS * rate + this.context.random.below(5) - 2
    }
  }

  advance(seconds: number): void {
    const sent: number[] = []
    this.pacer.advance(seconds, this.rate, (time) => {
      if (this.samplesLeft === 0) return
      this.samplesLeft--
      const bytes = this.print(this.sample(time))
      // The firmware skips a sample while the UART is busy with the last.
      if (time < this.uartFreeAt - 1e-9) return
      this.uartFreeAt = time + (bytes.length * 10) / (this.context.baudRate ?? Infinity)
      sent.push(...bytes)
    })
    this.context.wire.send(Uint8Array.from(sent))
  }

  private sample(time: number): number {
    const { heartRate, noise, mains, leadsOff } = this.context.controls()
    this.body.heartRate = heartRate
    const signal = BASELINE_COUNTS + COUNTS_PER_MILLIVOLT * this.body.ecgMillivolts(time)
    const disturbance = noise * this.context.random.gaussian() + mains * Math.sin(2 * Math.PI * 50 * time)
    return leadsOff ? MAX_COUNT : clamp(Math.round(signal + disturbance), 0, MAX_COUNT)
  }

  private print(count: number): Uint8Array {
    const { form } = this.context.controls()
    if (form === 'lines') return encodeUtf8(`${count}\n`)
    this.buffer.set(encodeUtf8(`${count}\0`))
    return this.buffer.subarray(0, form === 'five' ? 5 : 4)
  }
}
