import { once } from 'node:events'
import { connect, type Socket } from 'node:net'
import { endpointOf, type TcpOptions } from '@shared/api/network'
import { ServerStream } from '@shared/protocols/terminal-server/server-stream'
import { IAC } from '@shared/protocols/terminal-server/telnet'
import { UserError } from '@shared/util/errors'
import type { Cancel } from '../../system/clock'
import { TaskQueue, within } from '../deadline'
import type { Link, LinkContext } from '../link'
import { socketFailure } from '../socket-failure'

// Node then sends ten probes a second apart, so a peer that lost power is noticed in about 12 s.
const KEEP_ALIVE_MS = 2000
const GREETING_SECONDS = 0.5

/** A connection to a board, or to a server in front of one, such as ser2net or a debugger's RTT port. */
export class TcpLink implements Link {
  private readonly stream: ServerStream
  private readonly writes = new TaskQueue()
  private readonly greeted: Promise<unknown>
  private cancelRelease: Cancel | null = null
  private closed = false

  private constructor(
    private readonly socket: Socket,
    private readonly options: TcpOptions,
    private readonly context: LinkContext,
  ) {
    const { target, telnet, silence } = options
    this.stream = new ServerStream(telnet, (answer) => socket.write(answer))
    this.greeted = new Promise<void>((resolve) => context.clock.after(GREETING_SECONDS, resolve))
    socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MS)
    socket.on('data', (bytes: Buffer) => this.receive(bytes))
    socket.on('end', () => this.lose(`${target} closed the connection.`))
    socket.on('error', (error) => this.lose(`The connection to ${target} broke: ${socketFailure(error)}`))
    if (silence !== null) this.watchSilence(silence)
  }

  static async open(options: TcpOptions, context: LinkContext): Promise<TcpLink> {
    const { target, timeout: seconds } = options
    const socket = connect(endpointOf(options)).on('error', () => {})
    const message = (): string => `no answer in ${seconds} s. Check the address, the network and any firewall.`
    try {
      await within({ clock: context.clock, seconds, message, signal: context.signal }, () => once(socket, 'connect'))
    } catch (error) {
      socket.destroy()
      throw context.signal.aborted ? error : new UserError(`Cannot connect to ${target}: ${socketFailure(error)}`)
    }
    return new TcpLink(socket, options, context)
  }

  get warnings(): string[] {
    const { target, telnet } = this.options
    return telnet === null && this.stream.speaksTelnet
      ? [`${target} opened with telnet’s negotiation, so it is read as telnet. The link’s option "telnet" settles it.`]
      : []
  }

  write(bytes: Uint8Array): Promise<void> {
    const kept = Uint8Array.from(bytes)
    return this.writes.run(async () => {
      // Telnet doubles this byte, so it waits until the server has had time to show what it speaks.
      if (this.options.telnet === null && kept.includes(IAC)) await this.greeted
      const error = await new Promise((resolve) => this.socket.write(this.stream.forServer(kept), resolve))
      if (error) throw new UserError(`Cannot send to ${this.options.target}: the connection has closed.`)
    })
  }

  close(): Promise<void> {
    this.closed = true
    this.cancelRelease?.()
    this.socket.destroy()
    return Promise.resolve()
  }

  /** Not the socket's own time-out, which every write would put off. */
  private watchSilence(seconds: number): void {
    const start = (): Cancel =>
      this.context.clock.after(seconds, () => this.lose(`${this.options.target} sent nothing for ${seconds} s.`))
    let cancel = start()
    this.socket.on('close', () => cancel())
    this.socket.on('data', () => {
      cancel()
      cancel = start()
    })
  }

  private receive(bytes: Uint8Array): void {
    this.deliver(this.stream.read(bytes))
    if (this.stream.isHolding)
      this.cancelRelease ??= this.context.clock.after(GREETING_SECONDS, () => this.deliver(this.stream.release()))
  }

  private deliver(bytes: Uint8Array): void {
    if (bytes.length > 0 && !this.closed) this.context.data(bytes)
  }

  private lose(message: string): void {
    if (this.closed) return
    this.deliver(this.stream.release())
    void this.close()
    this.context.lost(message)
  }
}
