import { setImmediate } from 'node:timers'
import type { Follower } from '../recording/follower'

// Short enough that ports are read and frames are drawn in between.
const SLICE_MS = 6

/** Keeps followers up with their channels, without ever holding the thread for long. */
export class Followers {
  private readonly active = new Set<Follower>()
  private scheduled = false

  constructor(private readonly onFailure: (error: unknown) => void) {}

  get caughtUp(): boolean {
    return this.behind().length === 0
  }

  get samplesFollowed(): number {
    return [...this.active].reduce((total, { index }) => total + index, 0)
  }

  add(follower: Follower): void {
    this.active.add(follower)
  }

  remove(follower: Follower): void {
    this.active.delete(follower)
  }

  pump(): void {
    const deadline = performance.now() + SLICE_MS
    for (let behind = this.behind(); behind.length > 0; behind = this.behind()) {
      if (performance.now() > deadline) return this.pumpSoon()
      for (const follower of behind) this.step(follower)
    }
  }

  /** Delivers the newest samples to the followers that have no backlog, which is quick. */
  keepUp(): void {
    for (const follower of this.behind()) if (follower.nearlyCaughtUp) this.step(follower)
  }

  private behind(): Follower[] {
    return [...this.active].filter((follower) => !follower.caughtUp)
  }

  private step(follower: Follower): void {
    try {
      follower.step()
    } catch (error) {
      this.remove(follower)
      this.onFailure(error)
    }
  }

  private pumpSoon(): void {
    if (this.scheduled) return
    this.scheduled = true
    setImmediate(() => {
      this.scheduled = false
      this.pump()
    })
  }
}
