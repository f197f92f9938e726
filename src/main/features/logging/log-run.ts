import type { LogCell, RunningLog } from '@shared/api/logging'
import type { Cancel, Clock } from '../../system/clock'
import type { LogFile } from './log-file'

export interface RunHost {
  readonly clock: Clock
  measure(): LogCell[]
  /** All readings are taken, or one could not be stored. */
  ended(failure?: unknown): void
}

/** Takes a log's readings. Each is due at a whole number of intervals from the start, so lateness never adds up. */
export class LogRun {
  private readonly origin: number
  private slot = 0
  private cancel: Cancel = () => {}
  private taking: Promise<void> = Promise.resolve()
  private stopped = false

  constructor(
    readonly log: LogFile,
    private readonly host: RunHost,
    resumed: boolean,
  ) {
    const { plan, last } = log
    // Only the wall clock spans a restart. If it was set back, time goes on from the last reading.
    const elapsed = resumed ? Math.max((Date.now() - plan.startedAtMs) / 1000, last?.seconds ?? 0) : 0
    this.origin = host.clock.now() - elapsed
    if (resumed) this.slot = Math.floor(elapsed / plan.intervalSeconds + 1e-6) + 1
    this.schedule()
  }

  status(): RunningLog {
    const { id, plan } = this.log
    const wait = this.secondsToSlot()
    const secondsLeft = Math.round(wait + Math.max(0, plan.count - this.taken - 1) * plan.intervalSeconds)
    return {
      id,
      title: plan.title,
      valueNames: plan.columns.map(({ key }) => key.name),
      taken: this.taken,
      count: plan.count,
      nextInSeconds: Math.round(wait),
      secondsLeft,
    }
  }

  /** A reading that is being written is finished first. */
  async stop(): Promise<void> {
    this.stopped = true
    this.cancel()
    await this.taking
  }

  private get taken(): number {
    return this.log.last?.number ?? 0
  }

  private get elapsed(): number {
    return this.host.clock.now() - this.origin
  }

  private secondsToSlot(): number {
    return Math.max(0, this.slot * this.log.plan.intervalSeconds - this.elapsed)
  }

  private schedule(): void {
    this.cancel = this.host.clock.after(this.secondsToSlot(), () => {
      this.taking = this.take().catch((failure: unknown) => this.host.ended(failure))
    })
  }

  private async take(): Promise<void> {
    const { intervalSeconds, count } = this.log.plan
    const seconds = Number(this.elapsed.toFixed(3))
    await this.log.append({ number: this.taken + 1, seconds, timeMs: Date.now(), cells: this.host.measure() })
    if (this.taken >= count) return this.host.ended()
    // After a stall, slots that have passed are left out: a burst of readings would all be of one moment.
    this.slot = Math.max(this.slot + 1, Math.ceil(this.elapsed / intervalSeconds - 1e-6))
    if (!this.stopped) this.schedule()
  }
}
