import { z } from 'zod'
import { parseHex } from '../../util/bytes'
import { stateKey } from '../decoder'
import type { Message } from './messages'
import { Peers } from './peers'
import { LINK_FLAG, VALUE_TYPE } from './types'
import { uuidFromWire } from './value-text'

export const MAX_HANDLES = 512
const MAX_ABSENT = 64
export const GATT = { service: '2800', characteristic: '2803', clientConfiguration: '2902' } as const
/** In a characteristic's declaration. */
export const PROPERTY_BITS = { read: 0x02, writeWithoutResponse: 0x04, write: 0x08, notify: 0x10, indicate: 0x20 }
/** What one read brings of a value. */
export const MAX_READ_BYTES = 22

/** A connection's number for a peer's attributes, or null for the module's own. */
export type Owner = number | null

/** It is stored in recordings. */
export const namedHandle = z.object({
  owner: z.int().nullable(),
  handle: z.int(),
  uuid: z.string(),
  /** `inferred` is from how the attribute is used, where no discovery was seen. */
  basis: z.enum(['service', 'discovered', 'inferred']),
})
export type NamedHandle = z.infer<typeof namedHandle>

export const handlesState = stateKey<readonly NamedHandle[]>('bgapi.handles')

/** The value of a characteristic's declaration. Null if it has another length. */
export function readDeclaration(hex: string): { properties: number; handle: number; uuid: string } | null {
  const bytes = parseHex(hex)
  if (bytes.length !== 5 && bytes.length !== 19) return null
  return { properties: bytes[0], handle: bytes[1] | (bytes[2] << 8), uuid: uuidFromWire(hex.slice(6)) }
}

export const placeOf = (owner: Owner, handle: number): number => ((owner ?? 256) << 16) | handle

/** Learns from discovery what each handle stands for. */
export class Handles {
  /** Goes up with each change. */
  revision = 0
  readonly peers = new Peers()
  private readonly known = new Map<number, NamedHandle>()
  /** The names of peers that have no connection now. */
  private readonly absent = new Map<string, NamedHandle[]>()
  /** What each connection last asked for with read_by_type. */
  private readonly sought = new Map<number, string>()

  get all(): NamedHandle[] {
    return [...this.known].sort(([one], [other]) => one - other).map(([, named]) => named)
  }

  uuidAt(owner: Owner, handle: number): string | undefined {
    return this.known.get(placeOf(owner, handle))?.uuid
  }

  has(owner: Owner, uuid: string): boolean {
    for (const named of this.known.values()) if (named.owner === owner && named.uuid === uuid) return true
    return false
  }

  learn(owner: Owner, handle: number, uuid: string, basis: NamedHandle['basis'] = 'discovered'): void {
    const key = placeOf(owner, handle)
    const old = this.known.get(key)
    if (old ? old.uuid === uuid || (old.basis === 'service' && uuid === GATT.service) : this.known.size >= MAX_HANDLES)
      return
    this.known.set(key, { owner, handle, uuid, basis })
    this.revision++
  }

  /** For Bluegiga's messages. */
  see(message: Message): void {
    if (message.kind === 'command' && message.name === 'attclient_read_by_type')
      this.sought.set(message.params.connection, uuidFromWire(message.params.uuid))
    if (message.kind === 'response' && message.name === 'attributes_read_type' && message.params.result === 0)
      this.learn(null, message.params.handle, uuidFromWire(message.params.value))
    if (message.kind !== 'event') return
    const { name, params } = message
    switch (name) {
      case 'connection_status':
        return params.flags & LINK_FLAG.connected ? this.meet(params.connection, params.address) : undefined
      case 'attclient_group_found':
        return this.learn(params.connection, params.start, uuidFromWire(params.uuid), 'service')
      case 'attclient_find_information_found':
        return this.learn(params.connection, params.chrhandle, uuidFromWire(params.uuid))
      case 'attclient_attribute_found':
        return this.learn(params.connection, params.value, uuidFromWire(params.uuid))
      case 'attclient_attribute_value':
        if (params.type === VALUE_TYPE.byType) this.readByType(params.connection, params.atthandle, params.value)
    }
  }

  private readByType(connection: number, handle: number, value: string): void {
    const sought = this.sought.get(connection)
    if (sought) this.learn(connection, handle, sought)
    const declared = readDeclaration(value)
    // Where the command was not captured, a declaration shows by pointing at the next handle.
    if (declared && (sought ? sought === GATT.characteristic : declared.handle === handle + 1))
      this.learn(connection, declared.handle, declared.uuid)
  }

  /** Hosts reuse a peer's handles when they reconnect, so its names go with it to its next connection. */
  meet(connection: number, address: string): void {
    const { peers, absent } = this
    const [before, elsewhere] = [peers.addressAt(connection), peers.connectionOf(address)]
    peers.meet(connection, address)
    if (before === address) return
    if (before !== null) this.setAside(connection, before)
    if (elsewhere !== null) this.setAside(elsewhere, address)
    for (const { handle, uuid, basis } of absent.get(address) ?? []) this.learn(connection, handle, uuid, basis)
    absent.delete(address)
    this.revision++
  }

  private setAside(connection: number, address: string): void {
    const names = this.all.filter(({ owner }) => owner === connection)
    for (const { handle } of names) this.known.delete(placeOf(connection, handle))
    if (this.absent.size >= MAX_ABSENT) this.absent.delete([...this.absent.keys()][0])
    this.absent.set(address, names)
  }
}
