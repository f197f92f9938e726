import type { EventOf } from '../../model/event'
import { concatBytes, printable } from '../../util/bytes'
import { plural } from '../../util/format'
import { type ChannelWriter, type Chunk, type Decoder, resumeTime, type Sink } from '../decoder'
import { bestFit, detectForm, isLineEnd, MAX_LINE_BYTES, readField, readFixedField } from './fields'
import {
  COMMAND_BYTES,
  type Form,
  formState,
  MAX_COUNT,
  overloadWarning,
  rateInCommand,
  startCommand,
} from './protocol'

type StartEvent = EventOf<'start', { rate: number }>

declare module '../../model/event' {
  interface DeclaredEvents {
    stm32Ecg: StartEvent
  }
}

// Twenty bytes tell the 4-byte form from the 5-byte one; the rest is to tell where fields begin.
const WINDOW_BYTES = 40
// In the 4-byte form, a step this many times the usual one may mean that the fields have slipped.
const SUSPECT_STEPS = 3
const MAX_USUAL_STEP = 30
const MAX_BAD_LINES = 4
const CHANNEL = {
  name: 'ecg',
  unit: 'counts',
  role: 'ecg',
  range: [0, MAX_COUNT],
  quantisation: { gain: 1, offset: 0 },
} as const

/** Reads the STM32 firmware's samples in whichever form they come, and the commands that start its runs. */
export class Stm32Decoder implements Decoder {
  private writer: ChannelWriter | null = null
  private pending: Uint8Array = new Uint8Array(0)
  private offset = 0
  private readonly command: number[] = []
  private form: Form | null = null
  private previous = NaN
  private usualStep = MAX_USUAL_STEP
  private badLines = 0
  private time = NaN
  /** The time of this run's first bytes, and the samples since. */
  private run: { start: number; samples: number } | null = null
  private lastRun = { end: -Infinity, arrival: NaN }

  constructor(
    private rate: number,
    private readonly baudRate: number | null,
    private readonly sink: Sink<StartEvent>,
  ) {}

  push({ bytes, time, direction }: Chunk): void {
    if (direction === 'tx') return bytes.forEach((byte) => this.takeCommandByte(byte, time))
    this.time = time
    this.run ??= { start: resumeTime(this.lastRun.end, this.lastRun.arrival, time), samples: 0 }
    this.pending = concatBytes([this.pending, bytes])
    this.drain(false)
  }

  interrupt(): void {
    this.drain(true)
    if (this.pending.some((byte) => byte > 32)) this.discard(this.pending.length, 'The last sample is unfinished.')
    this.consume(this.pending.length)
    if (this.run) this.lastRun = { end: this.run.start + this.run.samples / this.rate, arrival: this.time }
    this.run = this.form = null
    this.previous = NaN
  }

  finish(): void {
    this.interrupt()
  }

  handover(): Omit<Chunk, 'time'>[] {
    if (!this.run) return []
    return [
      { direction: 'tx', port: '', bytes: startCommand(this.rate) },
      { direction: 'rx', port: '', bytes: this.pending },
    ]
  }

  private takeCommandByte(byte: number, time: number): void {
    if (this.command.push(byte) < COMMAND_BYTES) return
    const bytes = Uint8Array.from(this.command.splice(0))
    const rate = rateInCommand(bytes)
    if (rate === null) {
      const message = `"${printable(bytes)}" is no start command. The firmware takes 8 bytes at a time, so one stray byte spoils every later command: reset the board.`
      return this.sink.problem({ time, direction: 'tx', bytes, message })
    }
    this.interrupt()
    this.rate = rate
    this.sink.event({
      type: 'start',
      time,
      direction: 'tx',
      name: 'start',
      summary: `Run at ${rate} samples/s`,
      bytes,
      fields: { rate },
    })
  }

  /** With `last`, no more bytes will come, so decisions are made on those at hand. */
  private drain(last: boolean): void {
    for (let before = -1; before !== this.offset;) {
      before = this.offset
      if (this.form === null) this.findForm(last)
      if (this.form === 'lines') this.readLine()
      else if (this.form !== null) this.readFixed(this.form, last)
    }
  }

  private window(last: boolean): Uint8Array | null {
    return this.pending.length >= WINDOW_BYTES || (last && this.pending.length > 0)
      ? this.pending.subarray(0, WINDOW_BYTES)
      : null
  }

  private findForm(last: boolean): void {
    const window = this.window(last)
    if (!window) return
    const found = detectForm(window)
    if (!found) return this.discard(Math.ceil(window.length / 2), 'These bytes are not samples. Check the baud rate.')
    if (found.start > 0) this.discard(found.start, 'The stream was joined in the middle of a sample.')
    this.form = found.form
    this.badLines = 0
    this.writer ??= this.sink.channel({ ...CHANNEL, untimed: Number.isNaN(this.time) })
    this.sink.state(formState, this.time, found.form)
    const overload = overloadWarning(this.rate, this.baudRate ?? Infinity, found.sampleBytes)
    if (overload) {
      this.writer.distrust(overload)
      this.sink.warn(overload)
    }
  }

  private readLine(): void {
    const line = this.pending.subarray(0, MAX_LINE_BYTES)
    if (line[0] === 0 || isLineEnd(line[0])) return this.consume(1)
    const end = line.findIndex(isLineEnd)
    if (end < 0 && line.length < MAX_LINE_BYTES) return
    const value = end < 0 ? NaN : readField(line, 0, end)
    this.take(value, end < 0 ? line.length : end)
    this.badLines = Number.isNaN(value) ? this.badLines + 1 : 0
    if (this.badLines === MAX_BAD_LINES) this.form = null
  }

  private readFixed(width: 4 | 5, last: boolean): void {
    if (this.pending.length < width) return
    const value = readFixedField(this.pending, 0, width)
    const suspect =
      Number.isNaN(value) || (width === 4 && Math.abs(value - this.previous) > SUSPECT_STEPS * this.usualStep)
    if (!suspect) return this.take(value, width)
    const window = this.window(last)
    if (!window) return
    // The field after this one is expected at `width`; any earlier start means that bytes were lost.
    const fit = bestFit(
      window,
      width,
      Array.from({ length: width }, (_, lost) => width - lost),
    )
    if (fit.start < width) {
      this.discard(
        fit.start,
        `The ${width}-byte fields slipped, as they do when a byte is lost; the sample before may be wrong too.`,
      )
      if (fit.start >= width / 2) this.emit(NaN)
    } else {
      this.take(value, width)
    }
    if (Number.isNaN(value) && fit.invalid > fit.fields / 2) this.form = null
  }

  private take(value: number, length: number): void {
    if (Number.isNaN(value))
      this.discard(length, `"${printable(this.pending.subarray(0, length))}" is not a count from 0 to ${MAX_COUNT}.`)
    else this.consume(length)
    this.emit(value)
  }

  private emit(value: number): void {
    if (this.run && this.run.samples++ === 0) this.writer?.begin(this.run.start, this.rate)
    this.writer?.push(value)
    const step = Math.min(MAX_USUAL_STEP, Math.abs(value - this.previous) + 1)
    if (step > 0) this.usualStep += (step - this.usualStep) / 8
    this.previous = value
  }

  private discard(count: number, cause: string): void {
    this.sink.problem({
      time: this.run && !Number.isNaN(this.time) ? this.run.start + this.run.samples / this.rate : this.time,
      offset: this.offset,
      bytes: this.pending.subarray(0, count),
      message: `${cause} Skipped ${plural(count, 'byte')}.`,
    })
    this.consume(count)
  }

  private consume(count: number): void {
    this.pending = this.pending.subarray(count)
    this.offset += count
  }
}
