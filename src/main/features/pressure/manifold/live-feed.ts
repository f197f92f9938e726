import type { Trace } from '@shared/analysis/pressure/calibration/holds/trace'
import { type GaugeUnit, gaugeUnitOf } from '@shared/model/pressure'
import type { Channel } from '../../../recording/channel'
import type { LiveBench } from '../../../workbench/live/live-bench'
import { isConnected, rigOf } from '../open-runs'

/**
 * Fills a trace from a live channel. Samples are placed by their arrival, since each board's own clock may drift from
 * the gauge's. A rig that is connected anew goes on with the same trace.
 */
export class LiveFeed {
  /** It went on after a new connection. */
  resumed = false
  private readonly rig: string
  private readonly unit: string
  private next: number

  constructor(
    private readonly live: LiveBench,
    public channel: Channel,
    private readonly trace: Trace,
  ) {
    this.rig = rigOf(live, channel)
    this.unit = channel.spec.unit
    this.next = channel.length
  }

  /** The unit of pressure in which its source has gone on since this channel's last sample, as a new channel. */
  get newUnit(): GaugeUnit | null {
    const { sourceId, lastTime, spec } = this.channel
    const heir = this.live.session.channels.findLast(
      (one) => one.sourceId === sourceId && one.lastTime > lastTime && one.spec.name.startsWith(spec.name),
    )
    return heir && heir.spec.unit !== this.unit ? gaugeUnitOf(heir.spec) : null
  }

  /** `now` is on the trace's axis. `others` are the run's other feeds. */
  pull(now: number, others: readonly LiveFeed[]): void {
    // A gauge that was switched to another unit must not be read in the old one.
    const isLive = (channel: Channel): boolean =>
      !channel.retired && channel.spec.unit === this.unit && isConnected(this.live, channel)
    if (!isLive(this.channel)) {
      const isFree = (channel: Channel): boolean => others.every((feed) => feed.channel !== channel)
      const successor = this.live.session.channels.find(
        (channel) => isLive(channel) && isFree(channel) && rigOf(this.live, channel) === this.rig,
      )
      if (!successor) return
      this.resumed ||= successor.sourceId !== this.channel.sourceId
      this.channel = successor
      this.next = successor.length
    }
    const { channel, next } = this
    if (channel.length <= next) return
    this.trace.add(channel.times(next, channel.length), channel.readRaw(next, channel.length), now - channel.lastTime)
    this.next = channel.length
  }
}
