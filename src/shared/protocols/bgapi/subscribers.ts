const RECENT_VALUES = 8

interface Value {
  readonly bytes: Uint8Array
  readonly time: number
}

const isSame = (one: Uint8Array, other: Uint8Array): boolean =>
  one.length === other.length && one.every((byte, at) => byte === other[at])

/**
 * Sorts the values that a module sends on one handle. A host gives each subscriber a copy, and a sample must count
 * once. A peer that gets other values than the first subscriber has traces of its own from then on.
 */
export class Subscribers {
  /** The peer whose values are the handle's own. */
  private lead: number | null = null
  private readonly recent: Uint8Array[] = []
  /** Values that the lead may be about to get too. */
  private readonly ahead = new Map<number, Value>()
  /** The value that was offered last, unless it was a copy. */
  private last: { peer: number | null; bytes: Uint8Array } | null = null
  private readonly refusals = new Map<number | null, Uint8Array>()

  /** A `peer` of null stands for the handle's own traces. */
  constructor(
    private readonly hasOwn: (peer: number) => boolean,
    private readonly take: (peer: number | null, bytes: Uint8Array, time: number) => void,
  ) {}

  /** `peer` is null for a value that goes to all. */
  send(peer: number | null, given: Uint8Array, time: number): void {
    const bytes = new Uint8Array(given)
    this.last = null
    if (peer !== null && peer !== this.lead) {
      const isCopy = this.lead !== null && this.recent.some((value) => isSame(value, bytes))
      if (!isCopy) this.part(peer)
      if (this.hasOwn(peer)) return this.pass(peer, bytes, time)
      if (isCopy) return
      if (this.lead !== null) {
        this.ahead.set(peer, { bytes, time })
        return
      }
      this.lead = peer
    }
    if (this.recent.push(bytes) > RECENT_VALUES) this.recent.shift()
    if (this.ahead.size > 0)
      for (const [other, value] of this.ahead) if (isSame(value.bytes, bytes)) this.ahead.delete(other)
    this.pass(null, bytes, time)
  }

  /** Whose traces lack a value that was lost on its way to this peer. Undefined if it was a copy. */
  loserOf(peer: number | null): number | null | undefined {
    if (peer !== null && this.hasOwn(peer)) return peer
    return peer === null || peer === (this.lead ?? peer) ? null : undefined
  }

  /** The module failed to send the last value, so its host may offer it again. */
  refused(): void {
    if (this.last) this.refusals.set(this.last.peer, this.last.bytes)
  }

  /** With null, every peer has left. True if the handle's own values break off. */
  leave(peer: number | null): boolean {
    for (const other of [...this.ahead.keys()]) if (other === (peer ?? other)) this.part(other)
    const wasLead = peer === null || peer === (this.lead ?? peer)
    if (wasLead) this.lead = null
    return wasLead
  }

  private part(peer: number): void {
    const value = this.ahead.get(peer)
    this.ahead.delete(peer)
    if (value) this.take(peer, value.bytes, value.time)
  }

  private pass(peer: number | null, bytes: Uint8Array, time: number): void {
    const refused = this.refusals.get(peer)
    if (refused) this.refusals.delete(peer)
    this.last = { peer, bytes }
    if (!refused || !isSame(refused, bytes)) this.take(peer, bytes, time)
  }
}
