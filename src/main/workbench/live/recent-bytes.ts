import type { ConsoleChunk } from '@shared/api/sources'
import type { Direction } from '@shared/model/event'

const CAPACITY = 16 * 1024

/** The last bytes in both directions, for the console. */
export class RecentBytes {
  private readonly bytes = new Uint8Array(CAPACITY)
  private readonly sent = new Uint8Array(CAPACITY)
  private total = 0

  add(direction: Direction, bytes: Uint8Array): void {
    const flag = direction === 'tx' ? 1 : 0
    for (let at = Math.max(0, bytes.length - CAPACITY); at < bytes.length; at++) {
      const slot = this.total++ % CAPACITY
      this.bytes[slot] = bytes[at]
      this.sent[slot] = flag
    }
  }

  chunks(): ConsoleChunk[] {
    const runs: { direction: Direction; bytes: number[] }[] = []
    for (let index = Math.max(0, this.total - CAPACITY); index < this.total; index++) {
      const direction = this.sent[index % CAPACITY] ? 'tx' : 'rx'
      if (runs.at(-1)?.direction !== direction) runs.push({ direction, bytes: [] })
      runs[runs.length - 1].bytes.push(this.bytes[index % CAPACITY])
    }
    return runs.map(({ direction, bytes }) => ({ direction, bytes: Uint8Array.from(bytes) }))
  }
}
