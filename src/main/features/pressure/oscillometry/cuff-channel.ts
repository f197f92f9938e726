import { type Cycle, CycleFinder } from '@shared/analysis/pressure/oscillometry/cycles'
import { HIGHEST_PRESSURE, measureCycle, NO_RAMP, notMmHg } from '@shared/analysis/pressure/oscillometry/measure'
import { type Oscillometry, type OscillometryOptions, refused } from '@shared/analysis/pressure/oscillometry/result'
import { type CuffCurve, CuffCurveBuilder } from '@shared/analysis/pressure/oscillometry/cuff-curve'
import { MMHG_PER, pressureUnitIn } from '@shared/model/pressure'
import { timeBaseFault } from '../../measuring/rates'
import type { Block, Channel } from '../../../recording/channel'
import type { Job } from '../../../system/job'

const MIN_SAMPLE_RATE = 9.5
export const MAX_CYCLES = 1000
const UNIT_ASSUMED = 'The channel has no calibration and no unit of pressure, so its values are taken as mmHg.'

/** mmHg per unit of the channel; null where its unit is no pressure. */
export function mmHgPerUnit(channel: Channel): number | null {
  const unit = pressureUnitIn(channel.unit) ?? (channel.unit === '' ? pressureUnitIn(channel.name) : null)
  return unit && MMHG_PER[unit]
}

/** The cycles of a channel, found as its blocks arrive. It holds no samples, and is valid for one setup of the channel. */
export class CuffChannel {
  readonly finder = new CycleFinder()
  /** The latest MAX_CYCLES that have ended. */
  readonly closed: Cycle[] = []
  private readonly scale: number
  private second = { end: -Infinity, sum: 0, count: 0 }
  /** The mean of the last whole second. */
  private level = 0

  constructor(readonly channel: Channel) {
    this.scale = mmHgPerUnit(channel) ?? 1
  }

  static async scan(channel: Channel, job: Job): Promise<CuffChannel> {
    const cuff = new CuffChannel(channel)
    for (const block of channel.blocks()) {
      cuff.consume(block)
      await job.checkpoint(block.index / channel.length)
    }
    return cuff
  }

  get cycles(): Cycle[] {
    const { open } = this.finder
    return open ? [...this.closed, open] : this.closed
  }

  /** The refusal for a signal that now lies beyond any cuff's pressure. What looks like its cycles is noise or pulses. */
  outOfRange(options: OscillometryOptions): Oscillometry | null {
    return Math.abs(this.level) > HIGHEST_PRESSURE ? notMmHg(options, this.level) : null
  }

  consume({ index, values }: Block): void {
    const times = this.channel.times(index, index + values.length)
    for (let at = 0; at < values.length; at++) {
      if (times[at] >= this.second.end) this.startSecond(times[at])
      if (Number.isNaN(values[at])) continue
      this.second.sum += values[at]
      this.second.count++
    }
  }

  traceOf({ from, to }: Cycle): CuffCurve {
    const builder = new CuffCurveBuilder(from, to)
    for (const { index, values } of this.channel.blocks(...this.channel.indexRange(from, to)))
      builder.add(this.channel.times(index, index + values.length), values)
    return builder.build(this.scale)
  }

  /** Without a cycle, says why there is none. */
  measure(cycle: Cycle | undefined, options: OscillometryOptions, trace = cycle && this.traceOf(cycle)): Oscillometry {
    const problem = this.timeBaseFault()
    if (problem) return refused(options, 'bad-signal', problem)
    const result = trace ? measureCycle(trace, options) : refused(options, 'no-ramp', NO_RAMP)
    return mmHgPerUnit(this.channel) === null ? { ...result, warnings: [...result.warnings, UNIT_ASSUMED] } : result
  }

  private timeBaseFault(): string | null {
    const tooSlow = (this.channel.sampleRate ?? Infinity) < MIN_SAMPLE_RATE
    return timeBaseFault(this.channel) ?? (tooSlow ? 'Pulses need at least 10 samples/s.' : null)
  }

  private startSecond(time: number): void {
    const { end, sum, count } = this.second
    if (count > 0) this.level = (this.scale * sum) / count
    const cycle = count > 0 ? this.finder.push(end, this.level) : null
    if (cycle && this.closed.push(cycle) > MAX_CYCLES) this.closed.shift()
    this.second = { end: time + 1, sum: 0, count: 0 }
  }
}
