import { Cancelled, UserError } from '@shared/util/errors'
import type { Clock } from '../system/clock'

export class TimedOut extends UserError {}

export interface Deadline {
  readonly clock: Clock
  readonly seconds: number
  /** What to say when the time is up. */
  readonly message: () => string
  /** Ends the wait early, with the signal's reason if that is a `UserError`. */
  readonly signal?: AbortSignal
}

/** Waits for `work` no longer than the deadline allows. Its signal aborts when the wait is given up. */
export function within<Result>(
  { clock, seconds, message, signal }: Deadline,
  work: (givenUp: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const givenUp = new AbortController()
  let cleanUp = (): void => {}
  return new Promise<Result>((resolve, reject) => {
    const giveUp = (error: UserError): void => {
      reject(error)
      givenUp.abort(error)
    }
    const onAbort = (): void => giveUp(signal?.reason instanceof UserError ? signal.reason : new Cancelled())
    if (signal?.aborted) return onAbort()
    const cancelTimer = clock.after(seconds, () => giveUp(new TimedOut(message())))
    signal?.addEventListener('abort', onAbort)
    cleanUp = () => {
      cancelTimer()
      signal?.removeEventListener('abort', onAbort)
    }
    work(givenUp.signal).then(resolve, reject)
  }).finally(() => cleanUp())
}

/** Runs tasks one at a time, in order. */
export class TaskQueue {
  private last: Promise<unknown> = Promise.resolve()

  run<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(task)
    this.last = result.catch(() => {})
    return result
  }
}
