import type { ChannelSpec } from '../../../model/channel'
import type { ChannelWriter, Sink } from '../../decoder'
import { BeatClock } from './beat-clock'
import type { HealthSample } from './read-value'
import type { HealthReadout } from './state'

const MAX_DECIMALS = 4

/** The channels of one characteristic. Each is declared with its first sample. */
export class HealthChannels {
  /** Values taken so far. Without times, this is also the second at which the next is drawn. */
  count = 0
  private readonly writers = new Map<string, ChannelWriter>()
  private readonly current = new Map<string, HealthReadout>()
  private readonly beats = new BeatClock()

  /** `suffix` tells the channels from those of another characteristic with the same UUID. */
  constructor(
    private readonly sink: Pick<Sink, 'channel'>,
    private readonly suffix: string,
  ) {}

  get readouts(): HealthReadout[] {
    return [...this.current.values()]
  }

  /** Takes the samples of one value. `whyAbsent` is the reason for a readout that it has nothing for. */
  add(samples: readonly HealthSample[], time: number, whyAbsent: string): void {
    const absent = new Map(this.current)
    for (const { series, label, unit, decimals, value, reason, ...sample } of samples) {
      if (series.quantity === undefined) continue
      const [name, channel] = [series.channel + this.suffix, sample.channel + this.suffix]
      const before = this.current.get(name)?.channel ?? channel
      if (before !== channel) this.writers.get(before)?.pause()
      this.write(this.writerFor({ name: channel, unit, untimed: Number.isNaN(time), minor: series.minor }), time, value)
      const shown = Math.min(decimals, MAX_DECIMALS)
      this.current.set(name, { name, quantity: series.quantity, label, channel, decimals: shown, reason })
      absent.delete(name)
    }
    for (const [name, readout] of absent) {
      this.write(this.writers.get(readout.channel), time, NaN)
      this.current.set(name, { ...readout, reason: whyAbsent })
    }
    const intervals = samples.filter(({ isInterval }) => isInterval)
    if (intervals.length > 0) this.addBeats(intervals, time)
    this.count++
  }

  /** Beats may have gone unreported. */
  breakBeats(): void {
    this.beats.interrupt()
  }

  interrupt(): void {
    this.breakBeats()
    for (const writer of this.writers.values()) writer.pause()
  }

  private addBeats(samples: readonly HealthSample[], arrival: number): void {
    const lengths = samples.map(({ value }) => value)
    const { times, intervals } = this.beats.place(lengths, arrival)
    if (times.length === 0) return
    const writer = this.writerFor({ name: samples[0].channel + this.suffix, unit: samples[0].unit })
    writer.appendTimed(Float64Array.from(times), Float64Array.from(intervals))
  }

  private writerFor(spec: ChannelSpec): ChannelWriter {
    const writer = this.writers.get(spec.name) ?? this.sink.channel({ ...spec, role: 'none' })
    this.writers.set(spec.name, writer)
    return writer
  }

  private write(writer: ChannelWriter | undefined, time: number, value: number): void {
    writer?.appendTimed(Float64Array.of(Number.isNaN(time) ? this.count : time), Float64Array.of(value))
  }
}
