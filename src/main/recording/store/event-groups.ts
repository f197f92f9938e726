import type { EventHead } from '@shared/model/event'
import type { EmittedEvent } from '@shared/model/packed-event'
import type { JsonObject } from '@shared/util/json'

/** What many events have in common. A row holds the number of its group. */
export interface EventGroup extends Omit<EventHead, 'time' | 'bytes'> {
  readonly sourceId: string
  readonly hasBytes: boolean
  /** Only packed events have it. */
  readonly kept?: JsonObject
}

export const DROPPED_GROUP: EventGroup = { type: 'dropped', name: 'dropped', sourceId: '', hasBytes: false }

const RECENT_PER_NAME = 16

interface Recent extends EventGroup {
  readonly number: number
  readonly keptValues: readonly unknown[]
}

function keepsSame({ kept: known, keptValues }: Recent, kept: JsonObject | undefined): boolean {
  if (known === kept) return true
  if (!known || !kept) return false
  // One type's events have the same keys in the same order, and this is by far the fastest way through them.
  let at = 0
  for (const key in kept) if (kept[key] !== keptValues[at++]) return false
  return at === keptValues.length
}

export class EventGroups {
  readonly all: EventGroup[]
  private readonly numbers = new Map<string, number>()
  /** By name, which spares most events the making of a key. */
  private readonly recent = new Map<string, Recent[]>()

  constructor(earlier: readonly EventGroup[] = []) {
    this.all = [DROPPED_GROUP, ...earlier]
  }

  numberOf(sourceId: string, event: EmittedEvent): number {
    const { type, name, direction, severity } = event
    const [hasBytes, kept] = [event.bytes !== undefined, 'kept' in event ? event.kept : undefined]
    let recent = this.recent.get(name)
    if (!recent) this.recent.set(name, (recent = []))
    for (const known of recent) {
      const isAlike = known.direction === direction && known.severity === severity && known.hasBytes === hasBytes
      if (isAlike && known.type === type && known.sourceId === sourceId && keepsSame(known, kept)) return known.number
    }
    const group = { type, name, direction, severity, sourceId, hasBytes, kept }
    const key = JSON.stringify(group)
    let number = this.numbers.get(key)
    if (number === undefined) this.numbers.set(key, (number = this.all.push(group) - 1))
    const keptValues = Object.values(kept ?? {})
    if (
      recent.unshift({ type, name, direction, severity, sourceId, hasBytes, kept, number, keptValues }) >
      RECENT_PER_NAME
    )
      recent.pop()
    return number
  }
}
