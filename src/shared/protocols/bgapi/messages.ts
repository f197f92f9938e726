import { COMMANDS, EVENTS } from './table'
import { isArray, type ParamType, type TypeName, TYPES, WIRE_SIZES } from './types'

export const HEADER_BYTES = 4
/** Bluegiga's modules take frames of 64 bytes at most, although the length field could say 2047. */
export const MAX_PAYLOAD = 60
/** What the length field can say. Silicon Labs' firmware sets a limit of its own, 256 by default. */
export const MAX_LENGTH = 2047
const CLASSES = 'system flash attributes connection attclient sm gap hardware test dfu'.split(' ')

export type Generation = 'bluegiga' | 'silabs'
export type Kind = 'command' | 'response' | 'event'
export type CommandName = keyof typeof COMMANDS
export type EventName = keyof typeof EVENTS

type ValueOf<Type> = Type extends TypeName
  ? (typeof TYPES)[Type]['wire'] extends 'bytes' | 'address'
    ? string
    : number
  : never
type ParamOf<Word extends string> = Word extends `${infer Name}:${infer Type}`
  ? Readonly<Record<Name, ValueOf<Type>>>
  : Readonly<Record<Word, number>>
type ParamsOf<List> = List extends `${infer Word} ${infer Rest}`
  ? ParamOf<Word> & ParamsOf<Rest>
  : List extends '' | null
    ? Readonly<Record<never, never>>
    : ParamOf<List & string>

/** Numbers, as decimal text if they have 64 bits; arrays as lower-case hex in wire order; addresses as people write them. */
export type Params = Readonly<Record<string, number | string>>
export type CommandParams<Name extends CommandName> = ParamsOf<(typeof COMMANDS)[Name][2]>
export type ResponseParams<Name extends CommandName> = ParamsOf<(typeof COMMANDS)[Name][3]>
export type EventParams<Name extends EventName> = ParamsOf<(typeof EVENTS)[Name][2]>

export type Command = {
  [Name in CommandName]: { kind: 'command'; name: Name; params: CommandParams<Name> }
}[CommandName]
export type Response = {
  [Name in CommandName]: { kind: 'response'; name: Name; params: ResponseParams<Name> }
}[CommandName]
export type Event = { [Name in EventName]: { kind: 'event'; name: Name; params: EventParams<Name> } }[EventName]
/** Narrowing `kind` and `name` gives the parameters their types. */
export type Message = Command | Response | Event

/** A decoded message of either generation. */
export interface Said {
  readonly kind: Kind
  readonly name: string
  readonly params: Params
}

export interface ParamSpec extends ParamType {
  readonly name: string
  readonly type: TypeName
  /** From the start of the frame, if the arrays before it are empty. */
  readonly offset: number
  /** Of an array, that of its count. */
  readonly size: number
}

/** A message as a table states it. */
export interface MessageEntry {
  readonly kind: Kind
  readonly name: string
  /** The header's field: 0 for Bluegiga, 4 for Silicon Labs' Bluetooth, 5 for its mesh. */
  readonly device: number
  readonly classId: number
  readonly className: string
  readonly id: number
  /** Parameters as `name:type`, with the types of types.ts; a bare name is a `u8`. */
  readonly layout: string
}

export interface Layout {
  readonly params: readonly ParamSpec[]
  /** The payload's length, with empty arrays. */
  readonly fixedBytes: number
  readonly arrays: readonly ParamSpec[]
}

export type MessageSpec = MessageEntry & Layout

export function layoutFrom(list: string): Layout {
  const params: ParamSpec[] = []
  let offset = HEADER_BYTES
  for (const word of list.split(' ').filter(Boolean)) {
    const [name, typeName = 'u8', stated] = word.split(':') as [string, TypeName?, string?]
    const type: ParamType = TYPES[typeName]
    const size = type.wire === 'fixed' ? Number(stated) : WIRE_SIZES[type.wire]
    const { wire, hex, names, open, flags, unit, step, range } = type
    // Every key is given, so that all parameters have one shape and are read fast.
    params.push({ name, type: type.like ?? typeName, offset, size, wire, hex, names, open, flags, unit, step, range })
    offset += size
  }
  return { params, fixedBytes: offset - HEADER_BYTES, arrays: params.filter(({ wire }) => isArray(wire)) }
}

/** What a command shares with its response. */
export const keyOf = (device: number, classId: number, id: number): number => (device << 16) | (classId << 8) | id

export const slotOf = (kind: Kind, key: number): number =>
  key * 4 + (kind === 'command' ? 0 : kind === 'response' ? 1 : 2)

/** The messages of one generation of modules. */
export class MessageTable {
  readonly all: readonly MessageSpec[]
  private readonly byNumber = new Map<number, MessageSpec>()
  private readonly byName = new Map<string, MessageSpec>()
  private readonly classes = new Map<number, string>()

  constructor(entries: readonly MessageEntry[]) {
    this.all = entries.map(({ kind, name, device, classId, className, id, layout }) => {
      const { params, fixedBytes, arrays } = layoutFrom(layout)
      return { kind, name, device, classId, className, id, layout, params, fixedBytes, arrays }
    })
    for (const spec of this.all) {
      this.byNumber.set(slotOf(spec.kind, keyOf(spec.device, spec.classId, spec.id)), spec)
      this.byName.set(`${spec.kind} ${spec.name}`, spec)
      this.classes.set(keyOf(spec.device, spec.classId, 0), spec.className)
    }
  }

  named(kind: Kind, name: string): MessageSpec | undefined {
    return this.byName.get(`${kind} ${name}`)
  }

  numbered(kind: Kind, key: number): MessageSpec | undefined {
    return this.byNumber.get(slotOf(kind, key))
  }

  classOf(key: number): string | undefined {
    return this.classes.get(key & ~0xff)
  }
}

function bluegigaEntries(): MessageEntry[] {
  const entry = (kind: Kind, name: string, classId: number, id: number, layout: string): MessageEntry => {
    return { kind, name, device: 0, classId, className: CLASSES[classId], id, layout }
  }
  return [
    ...Object.entries(COMMANDS).flatMap(([name, [classId, id, command, response]]) => [
      entry('command', name, classId, id, command),
      ...(response === null ? [] : [entry('response', name, classId, id, response)]),
    ]),
    ...Object.entries(EVENTS).map(([name, [classId, id, list]]) => entry('event', name, classId, id, list)),
  ]
}

let bluegiga: MessageTable | undefined

export const bluegigaTable = (): MessageTable => (bluegiga ??= new MessageTable(bluegigaEntries()))

/** One of Bluegiga's messages, as is that of `specNumbered`. */
export const specNamed = (kind: Kind, name: string): MessageSpec | undefined => bluegigaTable().named(kind, name)

export const specNumbered = (kind: Kind, classId: number, id: number): MessageSpec | undefined =>
  bluegigaTable().numbered(kind, keyOf(0, classId, id))
