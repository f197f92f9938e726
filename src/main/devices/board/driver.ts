import type { BoardDescription } from '@shared/protocols/board/description'
import type { Chunk } from '@shared/protocols/decoder'
import { parseHex } from '@shared/util/bytes'
import type { Cancel } from '../../system/clock'
import type { Driver, DriverContext } from '../device'
import { type BoardSettings, layoutFor } from './settings'

// A board that restarts when its port opens misses the first start command.
const RETRY_SECONDS = 2
const MAX_STARTS = 3
const LISTEN_SECONDS = 0.5
// More than a greeting or a command's echo, within one wait.
const STREAMING_BYTES = 256

/** Sends a description's start, keep-alive and stop bytes. */
export class BoardDriver implements Driver<BoardSettings> {
  private description: BoardDescription | undefined
  private timers: Cancel[] = []
  private received = 0
  private started = false

  constructor(private readonly context: DriverContext<BoardSettings>) {
    this.configure(context.settings)
  }

  configure(settings: BoardSettings): void {
    const { clock, link } = this.context
    const before = this.description
    this.description = link.listensOnly ? undefined : layoutFor(settings)?.description
    const { start, keepAlive } = this.description ?? {}
    this.stop()
    if (keepAlive) this.timers.push(clock.every(keepAlive.seconds, () => this.sendQuietly(keepAlive.send)))
    if (start === undefined || (this.started && start === before?.start)) return
    this.received = 0
    // One command for both would stop a board that is running already.
    if (this.toggles) this.timers.push(clock.after(LISTEN_SECONDS, () => this.startIfSilent(start, MAX_STARTS)))
    else this.startIfSilent(start, MAX_STARTS)
  }

  receive({ bytes, port }: Chunk): void {
    if (port === '') this.received += bytes.length
  }

  async leave(): Promise<void> {
    const stop = this.description?.stop
    this.stop()
    if (stop !== undefined && (this.started || !this.toggles)) await this.context.send(parseHex(stop))
  }

  stop(): void {
    for (const cancel of this.timers.splice(0)) cancel()
  }

  private get toggles(): boolean {
    const { start = '', stop = '' } = this.description ?? {}
    return String(parseHex(start)) === String(parseHex(stop))
  }

  private startIfSilent(start: string, attempts: number): void {
    if (this.received >= (this.toggles ? 1 : STREAMING_BYTES)) return
    this.received = 0
    this.started = true
    this.sendQuietly(start)
    if (attempts > 1)
      this.timers.push(this.context.clock.after(RETRY_SECONDS, () => this.startIfSilent(start, attempts - 1)))
  }

  private sendQuietly(hex: string): void {
    this.context.send(parseHex(hex)).catch(this.context.report)
  }
}
