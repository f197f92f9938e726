import type { SavedBoard } from '@shared/api/boards'
import type { DetectProgress } from '@shared/api/detect'
import { concatBytes } from '@shared/util/bytes'
import { Cancelled, UserError } from '@shared/util/errors'
import type { SerialHandlers } from '../../links/serial/serial-link'
import type { Clock } from '../../system/clock'
import { identify, JUDGED_BYTES, type Ranking } from './identify'
import { isReadable } from './report'

// With the program's start and the port's opening, this keeps within 10 s.
const LIMIT_SECONDS = 8.8
const TICK_SECONDS = 0.05
// A USB adapter holds bytes for up to 16 ms, and those were read at the old rate.
const SETTLE_SECONDS = 0.05
const JUDGE_SECONDS = 0.25
// Enough of a trace to look at.
const PREVIEW_SECONDS = 0.8
// Bytes that keep coming for this long are a stream rather than one line.
const STREAM_SECONDS = 0.15
// A hint or a greeting is worth waiting on, until this much has come with no answer.
const PATIENT_BYTES = 1024
const HINT_SECONDS = 3.2

/** All that detection may do with a port: it has no way to write. */
export interface TunedPort {
  setBaudRate(baudRate: number): Promise<void>
}

export interface ListenContext {
  readonly clock: Clock
  readonly signal: AbortSignal
  readonly savedBoards: readonly SavedBoard[]
  /** Tried first, such as the rate that this hardware had last. */
  readonly likelyBaudRate?: number
  readonly progress?: (progress: Omit<DetectProgress, 'path'>) => void
}

/** What came at one baud rate. */
export interface Visit extends Ranking {
  readonly baudRate: number
  readonly streams: boolean
  readonly bytesPerSecond: number
}

export interface Wait {
  /** For the first byte. */
  readonly patience: number
  /** From the first byte on. */
  readonly dwell: number
  /** Bytes that fit nothing and end this early are left over from before. */
  readonly staleSeconds?: number
  /** Keep listening while more bytes may still identify the device. */
  readonly persist: boolean
}

/** Listens to an open port at one baud rate after another, against the time limit. */
export class Listener implements SerialHandlers {
  received = 0
  private bytes: Uint8Array = new Uint8Array(0)
  /** How many were received before these. */
  private before = 0
  private firstAt = NaN
  private lastAt = NaN
  private loss: string | null = null
  private readonly start: number

  constructor(
    private baudRate: number,
    private readonly context: ListenContext,
  ) {
    this.start = context.clock.now()
  }

  get elapsed(): number {
    return this.context.clock.now() - this.start
  }

  get timeIsUp(): boolean {
    return this.elapsed >= LIMIT_SECONDS
  }

  readonly data = (bytes: Uint8Array): void => {
    if (this.bytes.length === 0) [this.firstAt, this.before] = [this.elapsed, this.received]
    this.lastAt = this.elapsed
    this.received += bytes.length
    this.bytes = concatBytes([this.bytes, bytes]).subarray(-JUDGED_BYTES)
  }

  readonly lost = (message: string): void => {
    this.loss = message
  }

  /** Null if the port does not take that rate. */
  async visit(port: TunedPort, baudRate: number, wait: Wait): Promise<Visit | null> {
    if (baudRate !== this.baudRate) {
      const taken = await port.setBaudRate(baudRate).then(
        () => true,
        () => false,
      )
      await this.pause(SETTLE_SECONDS)
      if (!taken) return null
      this.baudRate = baudRate
      this.bytes = new Uint8Array(0)
    }
    const ranking = await this.gather(wait)
    const streams = this.bytes.length > 0 && this.lastAt - this.firstAt >= STREAM_SECONDS
    const bytesPerSecond = streams ? (this.received - this.before) / (this.elapsed - this.firstAt) : 0
    return { ...ranking, baudRate, streams, bytesPerSecond }
  }

  private async gather({ patience, dwell, staleSeconds = 0, persist }: Wait): Promise<Ranking> {
    const begun = this.elapsed
    let judged = { at: -Infinity, received: -1, ranking: identify(new Uint8Array(0), []) }
    const judge = (): Ranking => {
      if (judged.received !== this.received)
        judged = { at: this.elapsed, received: this.received, ranking: identify(this.bytes, this.context.savedBoards) }
      return judged.ranking
    }
    while (!this.timeIsUp) {
      await this.pause(TICK_SECONDS)
      if (this.bytes.length === 0) {
        if (this.elapsed - begun >= patience) break
        continue
      }
      const heardFor = this.elapsed - this.firstAt
      if (heardFor < dwell || this.elapsed - judged.at < JUDGE_SECONDS) continue
      const { best, all, bytes } = judge()
      if (!persist || (best?.strength === 'sure' && heardFor >= PREVIEW_SECONDS)) break
      const isHopeful = isReadable(bytes) || (all.length > 0 && heardFor < HINT_SECONDS)
      if (best || (isHopeful && bytes.length < PATIENT_BYTES)) continue
      if (this.lastAt - begun >= staleSeconds) break
      this.bytes = new Uint8Array(0)
      judged.received = -1
    }
    return judge()
  }

  private async pause(seconds: number): Promise<void> {
    const { clock, signal, progress } = this.context
    await new Promise<void>((resolve) => clock.after(seconds, resolve))
    if (signal.aborted) throw new Cancelled()
    if (this.loss !== null) throw new UserError(this.loss)
    progress?.({ baudRate: this.baudRate, share: Math.min(1, this.elapsed / LIMIT_SECONDS), bytes: this.received })
  }
}
