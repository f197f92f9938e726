import type { Block, Channel } from './channel'

/** Reads a channel from its first sample, catches up a slice at a time, then keeps up as it grows. */
export class Follower {
  /** The next sample to hand over. */
  index = 0

  constructor(
    readonly channel: Channel,
    private readonly consume: (block: Block) => void,
  ) {}

  get caughtUp(): boolean {
    return this.index >= this.channel.length
  }

  /** Hands over one block. */
  step(): void {
    const [block] = this.channel.blocks(this.index)
    if (!block) return
    this.index += block.values.length
    this.consume(block)
  }
}
