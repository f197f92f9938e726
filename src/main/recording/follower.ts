import type { Block, Channel } from './channel'

// Small enough that even code which is not yet optimised handles it in a few milliseconds.
const STEP_SAMPLES = 4096

/** Reads a channel from its first sample, catches up a slice at a time, then keeps up as it grows. */
export class Follower {
  /** The next sample to hand over. */
  index = 0

  constructor(
    readonly channel: Channel,
    private readonly consume: (block: Block) => void,
  ) {}

  get caughtUp(): boolean {
    return this.index >= this.channel.length || this.channel.retired
  }

  get nearlyCaughtUp(): boolean {
    return this.channel.length - this.index < STEP_SAMPLES
  }

  step(): void {
    if (this.channel.retired) return
    const [block] = this.channel.blocks(this.index, this.channel.length, STEP_SAMPLES)
    if (!block) return
    this.index += block.values.length
    this.consume(block)
  }
}
