import { UserError } from '@shared/util/errors'
import { plural } from '@shared/util/format'
import type { Channel } from '../../recording/channel'
import type { LiveBench } from '../../workbench/live/live-bench'
import type { CalibrationRun } from './calibration-run'

/** The same for a channel of a rig that is connected anew. */
export function rigOf(live: LiveBench, { sourceId, spec }: Channel): string {
  const { device, label } = live.source(sourceId)
  return JSON.stringify([device.id, label, spec.name])
}

export const isConnected = (live: LiveBench, { sourceId }: Channel): boolean =>
  live.connected.some(({ id }) => id === sourceId)

/** The calibrations under way. One that has points is kept after a disconnection, until it is saved or cancelled. */
export class OpenRuns {
  /** Each with the name of its rig. */
  private readonly rigs = new Map<CalibrationRun, string>()

  constructor(private readonly live: LiveBench) {}

  get havePoints(): boolean {
    return this.runs.some(({ summary }) => summary.points > 0)
  }

  add(run: CalibrationRun): void {
    const before = this.runs.find(({ channel }) => channel === run.channel)
    if (before && before.summary.points > 0)
      throw new UserError(
        `The calibration of ${before.summary.sensor} is under way, with ${plural(before.summary.points, 'point')}. Save or cancel it first.`,
      )
    this.end(before)
    this.rigs.set(run, rigOf(this.live, run.channel))
  }

  /** The run on a channel. A reconnected rig resumes its own run. */
  on(channel: Channel): CalibrationRun | undefined {
    const own = this.runs.find((run) => run.channel === channel)
    if (own || !isConnected(this.live, channel)) return own
    const left = this.runs.findLast(
      (run) => this.isInterrupted(run) && this.rigs.get(run) === rigOf(this.live, channel),
    )
    if (left) this.move(left, channel)
    return left
  }

  /** The newest run whose rig is disconnected. */
  interrupted(): CalibrationRun | undefined {
    return this.runs.findLast((run) => this.isInterrupted(run))
  }

  continueOn(channel: Channel): void {
    if (this.on(channel)) return
    const run = this.interrupted()
    if (!run) throw new UserError('No calibration was interrupted.')
    this.move(run, channel)
  }

  end(run: CalibrationRun | undefined): void {
    if (run) this.rigs.delete(run)
  }

  private get runs(): CalibrationRun[] {
    return [...this.rigs.keys()]
  }

  private move(run: CalibrationRun, channel: Channel): void {
    run.moveTo(channel, this.live.source(channel.sourceId).simulated)
    this.rigs.set(run, rigOf(this.live, channel))
  }

  private isInterrupted({ channel, summary }: CalibrationRun): boolean {
    return summary.points > 0 && !isConnected(this.live, channel)
  }
}
