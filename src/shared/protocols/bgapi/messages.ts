import { COMMANDS, EVENTS } from './table'
import { type ParamType, type TypeName, TYPES, WIRE_SIZES } from './types'

export const HEADER_BYTES = 4
/** The modules take frames of 64 bytes at most, although the length field could say 2047. */
export const MAX_PAYLOAD = 60
export const CLASSES = 'system flash attributes connection attclient sm gap hardware test dfu'.split(' ')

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

/** Numbers; arrays as lower-case hex in wire order; addresses as people write them. */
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

export interface ParamSpec extends ParamType {
  readonly name: string
  readonly type: TypeName
  /** From the start of the frame. */
  readonly offset: number
}

export interface MessageSpec {
  readonly kind: Kind
  readonly name: string
  readonly classId: number
  readonly id: number
  readonly params: readonly ParamSpec[]
  /** The payload's length, with an empty array if it ends in one. */
  readonly fixedBytes: number
  readonly hasArray: boolean
}

function specFrom(kind: Kind, name: string, classId: number, id: number, list: string): MessageSpec {
  const params: ParamSpec[] = []
  let offset = HEADER_BYTES
  for (const word of list.split(' ').filter(Boolean)) {
    const [param, type = 'u8'] = word.split(':') as [string, TypeName?]
    params.push({ ...TYPES[type], name: param, type, offset })
    offset += WIRE_SIZES[TYPES[type].wire]
  }
  const hasArray = params.at(-1)?.wire === 'bytes'
  return { kind, name, classId, id, params, fixedBytes: offset - HEADER_BYTES, hasArray }
}

function indexTable() {
  const all = [
    ...Object.entries(COMMANDS).flatMap(([name, [classId, id, command, response]]) => [
      specFrom('command', name, classId, id, command),
      ...(response === null ? [] : [specFrom('response', name, classId, id, response)]),
    ]),
    ...Object.entries(EVENTS).map(([name, [classId, id, list]]) => specFrom('event', name, classId, id, list)),
  ]
  const byKind = () => new Map<string | number, MessageSpec>()
  const found = { command: byKind(), response: byKind(), event: byKind() }
  for (const spec of all) found[spec.kind].set(spec.name, spec).set(spec.classId * 256 + spec.id, spec)
  return { all, found }
}

let table: ReturnType<typeof indexTable> | undefined

export const allMessages = (): readonly MessageSpec[] => (table ??= indexTable()).all

export const specNamed = (kind: Kind, name: string): MessageSpec | undefined =>
  (table ??= indexTable()).found[kind].get(name)

export const specNumbered = (kind: Kind, classId: number, id: number): MessageSpec | undefined =>
  (table ??= indexTable()).found[kind].get(classId * 256 + id)
