import { meanOf } from '@shared/util/averages'
import { valueOn } from '@shared/analysis/linear-fit'
import { LOWEST_LEAK_START, PUMPED_MMHG } from '@shared/analysis/pressure/calibration/holds/hold-leak'
import type { LeakStatus } from '@shared/api/pressure/gauge'
import { calibrationIn } from '@shared/model/calibration'
import type { LeakLimits } from '@shared/model/procedure'
import { UserError } from '@shared/util/errors'
import type { Channel } from '../../recording/channel'
import type { View } from '../../workbench/workbench'
import { isStalled, lineOf, misfitOf, observe, STALLED } from './gauge'

/** Times the fall of a sealed pressure, on the samples' own clock. */
export class LeakTest {
  status: LeakStatus
  /** The sensor whose calibration the test uses. */
  readonly sensor: string | null
  private readonly line
  private readonly from: number
  private readonly stretch: number
  private lowest = Infinity

  constructor(
    private readonly channel: Channel,
    private readonly limits: LeakLimits,
    view: View,
  ) {
    const line = lineOf(channel)
    if (!line) throw new UserError('A leak test needs a calibrated sensor. Calibrate it first.')
    const record = calibrationIn(channel.setup)
    const { level, problem } = observe(channel, view)
    const refusal = problem ?? (level && misfitOf(record, level.mean))
    if (refusal) throw new UserError(refusal.message)
    this.sensor = record?.sensor ?? null
    this.line = line
    const pressure = this.pressureAt(channel.lastTime)
    if (!(pressure >= LOWEST_LEAK_START * limits.leakFrom))
      throw new UserError(
        `The pressure is ${pressure.toFixed(0)} mmHg. Pump to ${limits.leakFrom} mmHg and close the valve.`,
      )
    this.from = channel.lastTime + limits.leakSettling
    this.stretch = channel.stretchOf(channel.length - 1)
    this.status = this.progress()
  }

  get running(): boolean {
    return this.status.phase === 'settling' || this.status.phase === 'measuring'
  }

  advance(view: View): void {
    const reason = this.abortReason(view)
    this.status = reason ? { phase: 'broken', reason } : this.progress()
  }

  private abortReason(view: View): string | null {
    const { channel } = this
    if (isStalled(channel, view) || channel.stretchOf(channel.length - 1) !== this.stretch) return STALLED
    if (channel.lastTime < this.from) return null
    const pressure = this.pressureAt(channel.lastTime)
    if (Number.isNaN(pressure)) return 'Samples were lost during the test.'
    this.lowest = Math.min(this.lowest, pressure)
    return pressure > this.lowest + PUMPED_MMHG
      ? 'The pressure rose during the test. Leave the pump and the cuff alone.'
      : null
  }

  private progress(): LeakStatus {
    const { leakSettling, leakSeconds, leakLimit } = this.limits
    const elapsed = this.channel.lastTime - this.from
    if (elapsed < 0) return { phase: 'settling', secondsLeft: -elapsed, seconds: leakSettling, rate: null }
    const seconds = Math.min(elapsed, leakSeconds)
    const [start, end] = [this.pressureAt(this.from), this.pressureAt(this.from + seconds)]
    const rate = ((start - end) * 60) / seconds
    if (elapsed >= leakSeconds) return { phase: 'done', result: { start, end, seconds, rate, limit: leakLimit } }
    return {
      phase: 'measuring',
      secondsLeft: leakSeconds - elapsed,
      seconds: leakSeconds,
      rate: elapsed > 2 ? rate : null,
    }
  }

  /** The mean of the second up to `time`. */
  private pressureAt(time: number): number {
    const [first, end] = this.channel.indexRange(time - 1, time)
    const values = this.channel.readRaw(Math.min(first, end - 1), end).filter(Number.isFinite)
    return valueOn(this.line, meanOf(values))
  }
}
