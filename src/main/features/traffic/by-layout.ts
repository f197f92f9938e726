import { layoutOf, type PackedEvent } from '@shared/model/packed-event'
import type { TextLayout } from '@shared/model/text-layout'

// Past this many for one length, as in random bytes, an event is described instead.
const MAX_LAYOUTS = 256

/** Something made once for each layout that the events of one group turn out to have. */
export class ByLayout<Made> {
  private readonly bySize: { places: readonly number[]; values: Uint8Array; made: Made }[][] = []

  constructor(private readonly make: (layout: TextLayout, sample: PackedEvent) => Made) {}

  /** For the event whose bytes lie at `start`. Undefined if its layout is new. */
  find(bytes: Uint8Array, start: number, size: number): Made | undefined {
    for (const { places, values, made } of (this.bySize[size] ??= [])) {
      let place = 0
      while (place < places.length && bytes[start + places[place]] === values[place]) place++
      if (place === places.length) return made
    }
    return undefined
  }

  /** Undefined if the event has no layout, or there are too many. */
  add(event: PackedEvent): Made | undefined {
    const known = (this.bySize[event.bytes.length] ??= [])
    const layout = known.length < MAX_LAYOUTS ? layoutOf(event) : undefined
    if (!layout) return undefined
    const [places, made] = [layout.shapedBy, this.make(layout, event)]
    known.push({ places, values: Uint8Array.from(places, (place) => event.bytes[place]), made })
    return made
  }
}
