import { isatty } from 'node:tty'
import type { SerialPort } from 'serialport'
import type { SerialOptions } from '@shared/api/serial'
import { messageOf, UserError } from '@shared/util/errors'
import type { Link } from '../link'
import { openFailure } from './open-failure'

const HANG_UP_CHECK_MS = 100

export interface SerialHandlers {
  readonly data: (bytes: Uint8Array) => void
  readonly lost: (message: string) => void
}

// libuv's flags.
const READABLE = 1
const WRITABLE = 2

/** serialport waits only for the event it was last asked about, so a waiting write and a waiting read stall each other. */
function pollForBoth({ port }: SerialPort): void {
  if (!port || !('poller' in port)) return
  const { poller } = port
  const poll = poller.poll.bind(poller)
  const awaited = (event: string, flag: number): number => (poller.listenerCount(event) > 0 ? flag : 0)
  poller.poll = (flags = 0) => poll(flags | awaited('readable', READABLE) | awaited('writable', WRITABLE))
}

/** One serial port, through serialport. */
export class SerialLink implements Link {
  private closing: Promise<void> | null = null
  private readonly watchdog: NodeJS.Timeout
  private readonly pendingWrites = new Set<(error: Error) => void>()

  private constructor(
    private readonly port: SerialPort,
    private readonly handlers: SerialHandlers,
  ) {
    pollForBoth(port)
    port.on('data', (bytes: Buffer) => this.closing ?? handlers.data(bytes))
    port.on('close', () => this.lose())
    port.on('error', () => this.lose())
    // After a hang-up serialport retries its empty reads for ever, but the descriptor stops being a terminal.
    this.watchdog = setInterval(() => this.isTerminal() || this.lose(), HANG_UP_CHECK_MS)
  }

  static async open({ dtr, rts, ...options }: SerialOptions, handlers: SerialHandlers): Promise<SerialLink> {
    const { SerialPort } = await import('serialport')
    const port = new SerialPort({ ...options, autoOpen: false })
    await new Promise<void>((resolve, reject) =>
      port.open((error) => (error ? reject(openFailure(options.path, error)) : resolve())),
    )
    const link = new SerialLink(port, handlers)
    if (!link.isTerminal()) {
      await link.close()
      throw new UserError(`${options.path} is not a serial port. Pick a port from the list.`)
    }
    // Pseudo-terminals and some adapters have no such lines, and work all the same.
    await link.setSignals(dtr, rts).catch(() => {})
    return link
  }

  write(bytes: Uint8Array): Promise<void> {
    return new Promise((resolve, reject) => {
      const fail = (error: Error): void => reject(new UserError(`Cannot send to ${this.port.path}: ${error.message}.`))
      if (this.closing) return fail(new Error('the port is closed'))
      this.pendingWrites.add(fail)
      this.port.write(Buffer.from(bytes), (error) => {
        this.pendingWrites.delete(fail)
        if (error) fail(this.isTerminal() ? error : new Error('it was unplugged or hung up'))
        else resolve()
      })
    })
  }

  setSignals(dtr: boolean, rts: boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      this.port.set({ dtr, rts }, (error) => {
        if (error) reject(new UserError(`${this.port.path} has no DTR and RTS lines to set (${messageOf(error)}).`))
        else resolve()
      })
    })
  }

  close(): Promise<void> {
    clearInterval(this.watchdog)
    for (const fail of this.pendingWrites) fail(new Error('the port closed during the write'))
    return (this.closing ??= new Promise((resolve) =>
      this.port.isOpen ? this.port.close(() => resolve()) : resolve(),
    ))
  }

  private isTerminal(): boolean {
    const descriptor = this.port.port?.fd
    return process.platform === 'win32' || (typeof descriptor === 'number' && isatty(descriptor))
  }

  private lose(): void {
    if (this.closing) return
    void this.close()
    this.handlers.lost(`${this.port.path} was unplugged or hung up.`)
  }
}
