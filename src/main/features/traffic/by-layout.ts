import { layoutOf, type PackedEvent } from '@shared/model/packed-event'
import type { TextLayout } from '@shared/model/text-layout'

// Past this many for one length, as in random bytes, an event is described instead.
const MAX_LAYOUTS = 256

/** Something made once for each layout that the events of one group turn out to have. */
export class ByLayout<Made> {
  /** Each mark is a place times 256, plus the byte that must be there. */
  private readonly bySize: { marks: Int32Array; made: Made }[][] = []

  constructor(private readonly make: (layout: TextLayout, sample: PackedEvent) => Made) {}

  /** For the event whose bytes lie at `start`. Undefined if its layout is new. */
  find(bytes: Uint8Array, start: number, size: number): Made | undefined {
    const known = (this.bySize[size] ??= [])
    for (let number = 0; number < known.length; number++) {
      const { marks, made } = known[number]
      let at = 0
      while (at < marks.length && bytes[start + (marks[at] >> 8)] === (marks[at] & 255)) at++
      if (at === marks.length) return made
    }
    return undefined
  }

  /** Undefined if the event has no layout, or there are too many. */
  add(event: PackedEvent): Made | undefined {
    const known = (this.bySize[event.bytes.length] ??= [])
    const layout = known.length < MAX_LAYOUTS ? layoutOf(event) : undefined
    if (!layout) return undefined
    const made = this.make(layout, event)
    known.push({ marks: Int32Array.from(layout.shapedBy, (place) => (place << 8) | event.bytes[place]), made })
    return made
  }
}
