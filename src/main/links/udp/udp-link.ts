import { createSocket, type Socket } from 'node:dgram'
import { once } from 'node:events'
import { endpointOf, endpointText, type UdpOptions } from '@shared/api/network'
import { UserError } from '@shared/util/errors'
import type { Cancel } from '../../system/clock'
import type { Link, LinkContext } from '../link'
import { socketFailure } from '../socket-failure'
import { Senders } from './senders'
import { SilenceWatch } from './silence-watch'

// What does not fit while the workbench is busy is dropped without a word.
const RECEIVE_BUFFER_BYTES = 4_000_000
const WATCH_SECONDS = 0.1

/** Listens on a port. Each datagram is one chunk, and what is sent goes to the latest sender. */
export class UdpLink implements Link {
  private readonly senders: Senders
  private readonly stopWatching: Cancel
  private closing: Promise<void> | null = null

  private constructor(
    private readonly socket: Socket,
    private readonly options: UdpOptions,
    { clock, data, lost, paused }: LinkContext,
  ) {
    this.senders = new Senders(options.from)
    const silence = new SilenceWatch()
    let silentChecks = 0
    socket.on('message', (bytes, { address: host, port }) => {
      const time = clock.now()
      if (bytes.length === 0 || !this.senders.accepts({ host, port }, time)) return
      silence.hear(time)
      silentChecks = 0
      data(bytes)
    })
    // The second check, since after a stall of this process timers run before the waiting datagrams are read.
    this.stopWatching = clock.every(WATCH_SECONDS, () => {
      if (silence.hasStopped(clock.now()) && ++silentChecks === 2)
        paused?.(`Nothing comes to UDP ${options.target} any more.`)
    })
    socket.on('error', (error) => this.closing ?? lost(`UDP ${options.target} failed: ${socketFailure(error)}`))
    try {
      socket.setRecvBufferSize(RECEIVE_BUFFER_BYTES)
    } catch {
      // The system allows less, and keeps its default.
    }
  }

  static async open(options: UdpOptions, context: LinkContext): Promise<UdpLink> {
    const { host, port } = endpointOf(options)
    const socket = createSocket(host.includes(':') ? 'udp6' : 'udp4')
    try {
      const listening = once(socket, 'listening')
      socket.bind(port, host)
      await listening
    } catch (error) {
      socket.close()
      throw new UserError(`Cannot listen on UDP ${options.target}: ${socketFailure(error)}`)
    }
    return new UdpLink(socket, options, context)
  }

  get warnings(): string[] {
    return [...this.senders.warnings]
  }

  async write(bytes: Uint8Array): Promise<void> {
    const { latest } = this.senders
    if (this.closing) throw new UserError(`UDP ${this.options.target} is closed.`)
    if (!latest)
      throw new UserError(`Nothing has come to UDP ${this.options.target} yet, so there is no one to send to.`)
    const error = await new Promise((resolve) =>
      this.socket.send(Buffer.from(bytes), latest.port, latest.host, resolve),
    )
    if (error) throw new UserError(`Cannot send to ${endpointText(latest)}: ${socketFailure(error)}`)
  }

  close(): Promise<void> {
    this.stopWatching()
    return (this.closing ??= new Promise((resolve) => this.socket.close(resolve)))
  }
}
