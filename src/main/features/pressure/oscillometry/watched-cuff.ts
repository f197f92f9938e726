import { randomUUID } from 'node:crypto'
import type { Cycle } from '@shared/analysis/pressure/oscillometry/cycles'
import type { ChannelSetup } from '@shared/model/channel'
import { CuffChannel } from './cuff-channel'
import type { Channel } from '../../../recording/channel'
import type { Follower } from '../../../recording/follower'
import type { Session } from '../../../recording/session'
import type { Cancel } from '../../../system/clock'
import { isStalled } from '../gauge'
import type { View, Workbench } from '../../../workbench/workbench'

/** With no new high or low for this long, the ramp is over. A step of four slow beats takes 6 s. */
const STILL_SECONDS = 8

/** A channel's cycles, kept up to date. A change of its scale calls for a new one. */
export class WatchedCuff {
  readonly cuff: CuffChannel
  readonly setup: ChannelSetup
  readonly follower: Follower
  readonly stop: Cancel
  /** The last ramp that was measured for the history, by the time at which it ended. */
  handled = -Infinity

  constructor(
    workbench: Workbench,
    session: Session,
    channel: Channel,
    readonly id: string = randomUUID(),
  ) {
    this.cuff = new CuffChannel(channel)
    this.setup = channel.setup
    const following = workbench.follow(session, channel, (block) => this.cuff.consume(block))
    this.follower = following.follower
    this.stop = following.stop
  }

  isMeasuring(cycle: Cycle | undefined, view: View): boolean {
    return this.isOnRamp(cycle, view) && !isStalled(this.cuff.channel, view)
  }

  isCutOff(cycle: Cycle | undefined, view: View): boolean {
    return this.isOnRamp(cycle, view) && isStalled(this.cuff.channel, view)
  }

  private isOnRamp(cycle: Cycle | undefined, view: View): boolean {
    const { finder } = this.cuff
    if (!view.live || !cycle || cycle.from !== finder.open?.from) return false
    return cycle.to - finder.lastChange < STILL_SECONDS
  }

  /** The last cycle that had begun at the position shown, or else the first. */
  indexAt(position: number): number {
    const { cycles } = this.cuff
    return Math.max(
      Math.min(0, cycles.length - 1),
      cycles.findLastIndex(({ from }) => from <= position),
    )
  }
}
