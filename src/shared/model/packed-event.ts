import type { JsonObject } from '../util/json'
import type { EventFields, EventHead, TrafficEvent } from './event'
import type { TextLayout } from './text-layout'

/** A frequent event, as its bytes and what they do not tell. It is described only when someone looks at it. */
export interface PackedEvent<
  Type extends string = string,
  Kept extends JsonObject = JsonObject,
> extends EventHead<Type> {
  readonly bytes: Uint8Array
  /** What many events have alike, such as a handle's UUID. It is stored once for each combination of values, and
   * always has the same keys in the same order. */
  readonly kept: Kept
  readonly exchange?: number
  readonly latencyMs?: number
}

export type EmittedEvent = TrafficEvent | PackedEvent

interface Describer<Packed extends PackedEvent, Fields> {
  summary(event: Packed): string
  /**
   * The filter looks at one event to learn where the others have a key. So events with the same name and `kept` get the
   * same keys, and a field that is named as in `kept`, or `exchange` or `latencyMs`, has that value.
   */
  fields(event: Packed): Fields
  /** Without it, a search describes each event. */
  layout?(event: Packed): TextLayout
}

const describers = new Map<string, Describer<PackedEvent, EventFields | undefined>>()

/** Says how packed events of one type are described, and gives the function that makes them. */
export function definePacked<Event extends TrafficEvent, Kept extends JsonObject>(
  type: Event['type'],
  describer: Describer<PackedEvent<Event['type'], Kept>, Event['fields']>,
): (event: Omit<PackedEvent<Event['type'], Kept>, 'type'>) => PackedEvent<Event['type'], Kept> {
  describers.set(type, describer)
  return ({ time, name, direction, severity, bytes, kept, exchange, latencyMs }) => {
    return { type, time, name, direction, severity, bytes, kept, exchange, latencyMs }
  }
}

function describerOf({ type }: PackedEvent) {
  const describer = describers.get(type)
  if (!describer) throw new Error(`Nothing describes events of type ${type}.`)
  return describer
}

export const summaryOf = (event: EmittedEvent): string =>
  'kept' in event ? describerOf(event).summary(event) : event.summary

export const fieldsOf = (event: EmittedEvent): EventFields | undefined =>
  'kept' in event ? describerOf(event).fields(event) : event.fields

export const layoutOf = (event: PackedEvent): TextLayout | undefined => describerOf(event).layout?.(event)

export function described(event: EmittedEvent): TrafficEvent {
  if (!('kept' in event)) return event
  const { type, time, name, direction, severity, bytes } = event
  const [summary, fields] = [summaryOf(event), fieldsOf(event)]
  // `definePacked` has checked that these fields go with this type.
  return { type, time, name, summary, direction, severity, bytes, fields } as TrafficEvent
}
