import { isIPv6, SocketAddress } from 'node:net'
import type { Endpoint } from '@shared/api/network'

// A board that restarts may come back with another address.
const TAKE_OVER_SECONDS = 5
const MAX_WARNINGS = 4

/** One spelling for each address. A socket on `::` gives IPv4 senders a prefix. */
const plain = (address: string): string =>
  isIPv6(address) ? new SocketAddress({ address, family: 'ipv6' }).address.replace(/^::ffff:(?=.*\.)/, '') : address

/**
 * Keeps two boards out of one trace: it takes one address at a time. Ports do not tell senders apart, since a shell
 * loop uses a new one for each datagram.
 */
export class Senders {
  readonly warnings = new Set<string>()
  /** Where answers go. */
  latest: Endpoint | null = null
  private heardAt = 0
  private portBefore = 0

  /** `only` is the one address to take, or empty. */
  constructor(private readonly only: string) {}

  accepts(sender: Endpoint, time: number): boolean {
    const { latest } = this
    if (sender.host !== latest?.host) {
      if (!this.mayTakeOver(plain(sender.host), time)) return false
      this.portBefore = 0
    } else if (sender.port !== latest.port) {
      if (sender.port === this.portBefore)
        this.warn(
          `Several programs at ${plain(sender.host)} send at once, and are read as one. If they use the same names or send frames, give each a port of its own.`,
        )
      this.portBefore = latest.port
    }
    this.latest = sender
    this.heardAt = time
    return true
  }

  private mayTakeOver(address: string, time: number): boolean {
    if (this.only !== '') return address === plain(this.only)
    if (!this.latest) return true
    const current = plain(this.latest.host)
    const isFree = time - this.heardAt >= TAKE_OVER_SECONDS
    this.warn(
      isFree
        ? `${current} fell silent, and the data now comes from ${address}.`
        : `Datagrams from ${address} are left out while ${current} sends. Give each board a port of its own.`,
    )
    return isFree
  }

  private warn(message: string): void {
    if (this.warnings.size < MAX_WARNINGS) this.warnings.add(message)
  }
}
