import { Cancelled } from '@shared/util/errors'
import type { Block, Channel } from '../recording/channel'
import type { Follower } from '../recording/follower'
import type { Session } from '../recording/session'
import type { Workbench } from './workbench'

// A shorter backlog is cleared before a progress bar could be read.
const SHOWN_BACKLOG = 1_000_000

/** Follows a channel like `bench.follow`. A long backlog is shown as a job, which the user can cancel. */
export class BackgroundPass {
  cancelled = false
  private stopped = false
  private readonly follower: Follower
  private readonly unfollow: () => void

  constructor(
    private readonly bench: Workbench,
    private readonly session: Session,
    channel: Channel,
    title: string,
    consume: (block: Block) => void,
  ) {
    ;({ follower: this.follower, stop: this.unfollow } = bench.follow(session, channel, consume))
    if (channel.length > SHOWN_BACKLOG) void this.showProgress(title)
  }

  get caughtUp(): boolean {
    return this.follower.caughtUp
  }

  /** The samples before this time have been consumed. */
  get reached(): number {
    return this.caughtUp ? Infinity : this.follower.channel.timeAt(this.follower.index)
  }

  stop(): void {
    this.stopped = true
    this.unfollow()
  }

  private async showProgress(title: string): Promise<void> {
    const { bench, follower } = this
    try {
      await bench.activity.run(title, async (job) => {
        while (!this.stopped && !this.session.closed && !follower.caughtUp) {
          await job.checkpoint(follower.index / follower.channel.length)
          if (!this.stopped && !this.session.closed) follower.step()
        }
      })
    } catch (error) {
      this.cancelled = true
      this.stop()
      if (!(error instanceof Cancelled)) bench.report(error)
    }
  }
}
