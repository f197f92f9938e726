import { setImmediate } from 'node:timers/promises'
import { Cancelled } from '@shared/util/errors'

// Short enough that ports are read and frames are drawn in between.
const SLICE_MS = 8

/** Long work on the main thread. It calls `checkpoint` often, and so shows progress and can be cancelled. */
export class Job {
  progress = 0
  private cancelled = false
  private sliceStartMs = performance.now()

  cancel(): void {
    this.cancelled = true
  }

  /** Lets other work run when this job's slice of time is used up. Throws `Cancelled`. */
  async checkpoint(progress = this.progress): Promise<void> {
    this.progress = progress
    if (performance.now() - this.sliceStartMs >= SLICE_MS) {
      await setImmediate()
      this.sliceStartMs = performance.now()
    }
    if (this.cancelled) throw new Cancelled()
  }
}
