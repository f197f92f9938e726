import { isatty } from 'node:tty'
import type { SerialPort } from 'serialport'
import type { SerialOptions } from '@shared/api/serial'
import { messageOf, UserError } from '@shared/util/errors'
import type { Cancel } from '../../system/clock'
import type { Link } from '../link'
import { reclaimPort } from './borrowed-ports'
import { openFailure } from './open-failure'
import { patchPort } from './port-patches'

const HANG_UP_CHECK_MS = 100

export interface SerialHandlers {
  readonly data: (bytes: Uint8Array) => void
  readonly lost: (message: string) => void
}

/** One serial port, through serialport. */
export class SerialLink implements Link {
  readonly warnings: string[] = []
  private closing: Promise<void> | null = null
  private readonly endPatch: Cancel
  private readonly watchdog: NodeJS.Timeout
  private readonly pendingWrites = new Set<(error: Error) => void>()

  private constructor(
    private readonly port: SerialPort,
    private readonly handlers: SerialHandlers,
  ) {
    this.endPatch = patchPort(port)
    port.on('data', (bytes: Buffer) => this.closing ?? handlers.data(bytes))
    port.on('close', () => this.lose())
    port.on('error', () => this.lose())
    // After a hang-up serialport retries its empty reads for ever, but the descriptor stops being a terminal.
    this.watchdog = setInterval(() => this.isTerminal() || this.lose(), HANG_UP_CHECK_MS)
  }

  static async open(options: SerialOptions, handlers: SerialHandlers): Promise<SerialLink> {
    await reclaimPort(options.path)
    return SerialLink.openBorrowed(options, handlers)
  }

  /** For the one who has called `borrowPort`. */
  static async openBorrowed({ dtr, rts, ...options }: SerialOptions, handlers: SerialHandlers): Promise<SerialLink> {
    const { SerialPort } = await import('serialport')
    // serialport adds the prefix of a Windows device itself.
    const path = options.path.replace(/^\\\\\.\\/, '')
    // On Windows `hupcl` raises DTR as the port opens, which resets an Arduino.
    const port = new SerialPort({ ...options, path, hupcl: dtr, autoOpen: false })
    await new Promise<void>((resolve, reject) =>
      port.open((error) => (error ? reject(openFailure(options.path, error)) : resolve())),
    )
    const link = new SerialLink(port, handlers)
    if (!link.isTerminal()) {
      await link.close()
      throw new UserError(`${options.path} is not a serial port. Pick a port from the list.`)
    }
    // Where the lines cannot be set, the system leaves both on, and the port works all the same.
    await link.setSignals(dtr, rts).catch((error: unknown) => (dtr && rts) || link.warnings.push(messageOf(error)))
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

  setBaudRate(baudRate: number): Promise<void> {
    return new Promise((resolve, reject) => {
      this.port.update({ baudRate }, (error) => {
        if (!error) return resolve()
        reject(
          new UserError(
            `${this.port.path} does not take ${baudRate} baud: ${error.message.replace(/^(Error:? )+/, '')}.`,
          ),
        )
      })
    })
  }

  setSignals(dtr: boolean, rts: boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      this.port.set({ dtr, rts }, (error) => {
        if (!error) return resolve()
        // On Linux, serialport first clears the break condition, and gives up if the board does not support that.
        const cause = messageOf(error).replace(/^(Error:? )+|, cannot set$/g, '')
        reject(new UserError(`DTR and RTS cannot be set on ${this.port.path} (${cause}), so they stay as they are.`))
      })
    })
  }

  close(): Promise<void> {
    clearInterval(this.watchdog)
    this.endPatch()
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
