import type { ChannelWriter, Sink } from '@shared/protocols/decoder'
import type { Header, Signal } from './header'

/** Samples that an export filled in, in seconds. */
export interface Filled {
  readonly kind: 'lost' | 'gap'
  readonly from: number
  readonly to: number
}

/** Turns one signal's part of each record into samples. */
export class SignalReader {
  private readonly writer: ChannelWriter
  private readonly rate: number
  private readonly values: Float64Array
  private readonly perUnit: number
  private readonly zero: number
  private nextFilled = 0
  private paused = true

  constructor(
    private readonly header: Header,
    private readonly signal: Signal,
    name: string,
    sink: Sink,
    /** In order of time. */
    private readonly filled: readonly Filled[],
  ) {
    const scaled = signal.physical[0] !== signal.physical[1] && signal.digital[0] !== signal.digital[1]
    if (!scaled) sink.warn(`The header gives ${name} an empty range, so its values are the codes as stored.`)
    const { physical, digital } = signal
    // As one division by codes per unit, a scale such as 200 per mV gives the very numbers that were written.
    this.perUnit = scaled ? Number(((digital[1] - digital[0]) / (physical[1] - physical[0])).toPrecision(13)) : 1
    this.zero = scaled ? Number((digital[0] - physical[0] * this.perUnit).toFixed(5)) : 0
    this.rate = Number((signal.samples / header.recordSeconds).toPrecision(14))
    this.values = new Float64Array(signal.samples)
    this.writer = sink.channel({
      name,
      unit: scaled ? signal.unit : '',
      range: scaled ? [Math.min(...signal.physical), Math.max(...signal.physical)] : undefined,
      quantisation: { gain: 1 / this.perUnit, offset: -this.zero / this.perUnit },
    })
  }

  read(record: Uint8Array, time: number, followsOn: boolean): void {
    const { values, filled, rate } = this
    this.decode(record)
    this.paused ||= !followsOn
    const sampleAt = (seconds: number): number => Math.min(values.length, Math.round((seconds - time) * rate))
    let done = 0
    for (; this.nextFilled < filled.length; this.nextFilled++) {
      const { kind, from, to } = filled[this.nextFilled]
      const [first, end] = [Math.max(done, sampleAt(from)), Math.max(done, sampleAt(to))]
      if (kind === 'lost') {
        values.fill(NaN, first, end)
      } else if (end > first) {
        this.write(done, first, time)
        this.paused = true
        done = end
      }
      if (end === values.length) break
    }
    this.write(done, values.length, time)
  }

  private write(from: number, to: number, recordTime: number): void {
    if (to <= from) return
    if (this.paused) this.writer.begin(recordTime + from / this.rate, this.rate)
    this.paused = false
    this.writer.append(this.values.subarray(from, to))
  }

  private decode(record: Uint8Array): void {
    const { values, zero, perUnit } = this
    const size = this.header.flavour.sampleBytes
    for (let index = 0, at = this.signal.position; index < values.length; index++, at += size) {
      const low = record[at] | (record[at + 1] << 8)
      const code = size === 2 ? (low << 16) >> 16 : low | ((record[at + 2] << 24) >> 8)
      values[index] = (code - zero) / perUnit
    }
  }
}
