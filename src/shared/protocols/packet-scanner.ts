/** The length of the whole packet at `at`; 0 if more bytes are needed to tell; or why there is none. `last`: none follow. */
export type Measure = (bytes: Uint8Array, at: number, last?: boolean) => number | string

export interface ScanResults {
  /** The bytes are valid only during the call. */
  packet?(bytes: Uint8Array): void
  /** In place of `packet`, where a view for each would cost too much. */
  packetAt?(bytes: Uint8Array, at: number, length: number): void
  /** A run of bytes that belong to no packet, and why the first of them does not. */
  junk?(bytes: Uint8Array, offset: number, cause: string): void
}

const MAX_JUNK_BYTES = 256

/** Finds packets in a stream that has no escaping. After a bad one it tries again from the next byte. */
export class PacketScanner {
  /** The start of a packet that has not come whole yet. */
  pending: Uint8Array = new Uint8Array(0)
  /** Kept between calls, since allocating it anew costs more than scanning it. */
  private joined = new Uint8Array(0)
  private offset = 0
  private readonly junk: number[] = []
  private cause = ''

  constructor(
    private readonly measure: Measure,
    private readonly results: ScanResults,
  ) {}

  push(bytes: Uint8Array): void {
    this.scan(this.pending.length > 0 ? this.afterPending(bytes) : bytes, false)
  }

  /** No more bytes will follow these. */
  flush(): void {
    this.scan(this.pending, true)
    this.reportJunk()
  }

  private afterPending(bytes: Uint8Array): Uint8Array {
    const length = this.pending.length + bytes.length
    if (length > this.joined.length) this.joined = new Uint8Array(2 * length)
    this.joined.set(this.pending)
    this.joined.set(bytes, this.pending.length)
    return this.joined.subarray(0, length)
  }

  private scan(bytes: Uint8Array, last: boolean): void {
    let at = 0
    while (at < bytes.length) {
      const found = this.measure(bytes, at, last)
      if (found === 0 && !last) break
      if (typeof found === 'number' && found > 0) {
        this.reportJunk()
        if (this.results.packetAt) this.results.packetAt(bytes, at, found)
        else this.results.packet?.(bytes.subarray(at, at + found))
        at += found
        this.offset += found
      } else {
        this.cause ||= typeof found === 'string' ? found : 'The last packet is unfinished.'
        this.offset++
        if (this.junk.push(bytes[at++]) === MAX_JUNK_BYTES) this.reportJunk()
      }
    }
    this.pending = new Uint8Array(bytes.subarray(at))
  }

  private reportJunk(): void {
    if (this.junk.length === 0) return
    const bytes = Uint8Array.from(this.junk.splice(0))
    this.results.junk?.(bytes, this.offset - bytes.length, this.cause)
    this.cause = ''
  }
}
