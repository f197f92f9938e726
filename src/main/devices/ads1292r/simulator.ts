import { PART_IDS, REGISTERS } from '@shared/protocols/ads1292r/registers/description'
import { hasScale, rateOf } from '@shared/protocols/ads1292r/registers/meaning'
import {
  addressOf,
  fieldOf,
  type RegisterValues,
  resetValues,
  withFixedBits,
  withRegister,
} from '@shared/protocols/ads1292r/registers/values'
import { frameCapacity } from '@shared/protocols/ads1292r/capacity'
import { ELECTRODES, LEAD_OFF_SHIFT, sensedMask } from '@shared/protocols/ads1292r/lead-off'
import {
  type BridgeCommand,
  COUNTER_MASK,
  encodeFrame,
  encodeState,
  measureCommand,
  PROTOCOL_VERSION,
  readCommand,
  type Result,
  STATUS_MARK,
} from '@shared/protocols/ads1292r/packets'
import { PacketScanner } from '@shared/protocols/packet-scanner'
import { concatBytes } from '@shared/util/bytes'
import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import { SamplePacer } from '../sample-pacer'
import { Inputs } from './inputs'
import type { Controls, Settings } from './settings'

const HEARTBEAT_SECONDS = 1
// The sketch falls just short of 4000 samples/s.
const MAX_FRAMES_PER_SECOND = 3990
const BUFFERED_FRAMES = 2

/** Simulates the bridge sketch and its chip. */
export class BridgeSimulator implements Simulator {
  private readonly inputs: Inputs
  private readonly pacer = new SamplePacer()
  private readonly scanner = new PacketScanner(measureCommand, { packet: (packet) => this.answer(readCommand(packet)) })
  private registers: RegisterValues
  private streaming = false
  private commanded = false
  private run = 0
  private conversions = 0
  private sinceState = HEARTBEAT_SECONDS
  private uartFreeAt = 0

  constructor(private readonly context: SimulatorContext<Settings, Controls>) {
    this.inputs = new Inputs(context.random)
    this.registers = resetValues(context.controls().part)
  }

  receive(bytes: Uint8Array): void {
    this.scanner.push(bytes)
  }

  advance(seconds: number): void {
    const controls = this.context.controls()
    if (this.registers[0] !== PART_IDS[controls.part]) {
      this.obey({ name: 'reset', tag: 0, data: [] })
      this.commanded = false
    }
    const frames: Uint8Array[] = []
    this.pacer.advance(seconds, rateOf(this.registers) ?? NaN, (time) => {
      if (!this.streaming || (fieldOf(this.registers, 'SINGLE_SHOT') === 1 && this.conversions > 0)) return
      const frame = this.convert(time, controls)
      const frameSeconds = 1 / Math.min(MAX_FRAMES_PER_SECOND, frameCapacity(this.context.baudRate ?? Infinity))
      if (this.uartFreeAt - time > BUFFERED_FRAMES * frameSeconds) return
      this.uartFreeAt = Math.max(time, this.uartFreeAt) + frameSeconds
      frames.push(frame)
    })
    this.context.wire.send(concatBytes(frames))
    if ((this.sinceState += seconds) >= HEARTBEAT_SECONDS) this.sendState(0, this.commanded ? 'done' : 'fresh')
  }

  private electrodesOff(): number {
    return (Number(this.context.controls().electrodeOff) << ELECTRODES.indexOf('IN2P')) & sensedMask(this.registers)
  }

  private convert(time: number, controls: Controls): Uint8Array {
    const { registers, inputs, run } = this
    return encodeFrame({
      run,
      counter: this.conversions++ & COUNTER_MASK,
      status: (STATUS_MARK << 20) | (this.electrodesOff() << LEAD_OFF_SHIFT),
      ch1: inputs.code(registers, 1, time, controls),
      ch2: inputs.code(registers, 2, time, controls),
    })
  }

  private answer(command: BridgeCommand): void {
    this.commanded = true
    const result = this.obey(command)
    const status = addressOf('LOFF_STAT')
    this.registers = this.registers.with(
      status,
      (this.registers[status] & ~REGISTERS[status].readOnly) | this.electrodesOff(),
    )
    this.sendState(command.tag, result)
  }

  private obey({ name, data }: BridgeCommand): Result {
    switch (name) {
      case 'write':
        return this.write(data[0], data.slice(1))
      case 'start':
        this.streaming = true
        return this.nextRun()
      case 'stop':
        this.streaming = false
        return 'done'
      case 'reset':
        this.streaming = false
        this.registers = resetValues(this.context.controls().part)
        return this.nextRun()
      case 'calibrate':
        return fieldOf(this.registers, 'CALIB_ON') === 1 ? 'done' : 'refused'
      case 'read':
        return 'done'
      case 'unknown':
        return 'unknown'
    }
  }

  private write(first: number, values: readonly number[]): Result {
    if (first === 0 || first + values.length > REGISTERS.length) return 'refused'
    const written = values.reduce((all, value, at) => withRegister(all, first + at, value), this.registers)
    if (!hasScale(written) || values.some((value, at) => value !== withFixedBits(first + at, value))) return 'refused'
    this.registers = written
    return this.nextRun()
  }

  private nextRun(): Result {
    this.run = (this.run + 1) & 0xff
    this.conversions = 0
    return 'done'
  }

  private sendState(tag: number, result: Result): void {
    const { streaming, run, registers } = this
    this.sinceState = 0
    this.context.wire.send(encodeState({ tag, result, version: PROTOCOL_VERSION, streaming, run, registers }))
  }
}
