import type { Chunk } from '@shared/protocols/decoder'
import { RUN_SECONDS, type RunStatus, startCommand } from '@shared/protocols/stm32-ecg/protocol'
import { UserError } from '@shared/util/errors'
import type { Cancel } from '../../system/clock'
import type { Driver, DriverContext } from '../device'
import type { Settings } from './settings'

const CHECK_SECONDS = 0.1
const MIN_SILENCE_SECONDS = 0.5
const ANSWER_SECONDS = 3
// A run has about 60 x rate samples, give or take a few, of at least four bytes.
const NEARLY = 0.98

/** Starts runs. The firmware sends no end mark, so a run is over when its time is up and no more bytes arrive. */
export class Stm32Driver implements Driver<Settings> {
  private settings: Settings
  private run = { number: 0, rate: 0, startedAt: 0, heardAt: 0, bytes: 0, ended: true }
  readonly stop: Cancel

  constructor(private readonly context: DriverContext<Settings>) {
    this.settings = context.settings
    this.stop = context.clock.every(CHECK_SECONDS, () => this.checkEnd())
    this.start()
  }

  start(): void {
    if (!this.run.ended) throw new UserError('The firmware has no stop command: wait for the run to end.')
    const { rate } = this.settings
    const now = this.context.clock.now()
    this.run = { number: this.run.number + 1, rate, startedAt: now, heardAt: now, bytes: 0, ended: false }
    this.context.send(startCommand(rate)).catch(this.context.report)
  }

  receive({ bytes }: Chunk): void {
    this.run.bytes += bytes.length
    this.run.heardAt = this.context.clock.now()
  }

  configure(settings: Settings): void {
    this.settings = settings
    if (settings.continuous && this.run.ended) this.start()
  }

  status(): RunStatus {
    const { number, startedAt, bytes, ended } = this.run
    const elapsed = this.context.clock.now() - startedAt
    const phase = ended ? 'ended' : bytes === 0 && elapsed > ANSWER_SECONDS ? 'unanswered' : 'running'
    return { phase, run: number, secondsLeft: ended ? 0 : Math.max(0, Math.ceil(RUN_SECONDS - elapsed)) }
  }

  private checkEnd(): void {
    const { run } = this
    const now = this.context.clock.now()
    const due = now - run.startedAt >= RUN_SECONDS || run.bytes >= NEARLY * RUN_SECONDS * run.rate * 4
    if (run.ended || !due || now - run.heardAt < MIN_SILENCE_SECONDS + 2 / run.rate) return
    run.ended = true
    if (this.settings.continuous) this.start()
    else this.context.ended()
  }
}
