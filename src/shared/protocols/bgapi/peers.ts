import { z } from 'zod'

const MAX_PEERS = 512

/** It is stored in recordings. */
export const peersHandover = z
  .array(z.object({ id: z.int(), address: z.string().nullable(), connection: z.int().nullable(), left: z.boolean() }))
  .max(MAX_PEERS)
type Peer = z.infer<typeof peersHandover>[number]

/** Tells a module's peers apart by address, since it gives out its connection numbers again. */
export class Peers {
  private known: Peer[] = []
  private readonly byConnection = new Map<number, Peer>()

  get all(): Peer[] {
    return this.known
  }

  /** Of the peer that has this connection, or had it last. */
  idOf(connection: number): number {
    return (this.byConnection.get(connection) ?? this.seat(this.add(), connection)).id
  }

  /** The connection that this address had last, unless another peer has taken it. */
  connectionOf(address: string): number | null {
    return this.known.find((peer) => peer.address === address)?.connection ?? null
  }

  addressAt(connection: number): string | null {
    return this.byConnection.get(connection)?.address ?? null
  }

  meet(connection: number, address: string): void {
    const present = this.byConnection.get(connection)
    // A capture may begin in mid-connection, and show the address later.
    const unnamed = present && present.address === null && !present.left ? present : null
    const peer = this.known.find((other) => other.address === address) ?? unnamed ?? this.add()
    Object.assign(this.seat(peer, connection), { address, left: false })
  }

  leave(connection: number): void {
    const peer = this.byConnection.get(connection)
    if (peer) peer.left = true
  }

  resume(peers: Peer[]): void {
    this.known = peers
    for (const peer of peers) if (peer.connection !== null) this.byConnection.set(peer.connection, peer)
  }

  private add(): Peer {
    const peer = { id: (this.known.at(-1)?.id ?? 0) + 1, address: null, connection: null, left: false }
    const spent = this.known.length >= MAX_PEERS && this.known.find(({ connection }) => connection === null)
    this.known = [...this.known.filter((other) => other !== spent), peer]
    return peer
  }

  private seat(peer: Peer, connection: number): Peer {
    const before = this.byConnection.get(connection)
    if (before) before.connection = null
    if (peer.connection !== null) this.byConnection.delete(peer.connection)
    peer.connection = connection
    this.byConnection.set(connection, peer)
    return peer
  }
}
