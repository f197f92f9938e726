import type { Direction } from '../../model/event'
import { concatBytes } from '../../util/bytes'
import { plural } from '../../util/format'
import { findAdrift, findAtBoundary } from './bluegiga-search'
import { readHeader, WAIT, type Wait } from './header'
import { Line } from './line'
import { type Generation, HEADER_BYTES, MAX_LENGTH, type MessageSpec } from './messages'
import type { Find, Scan, Supply, Wrapper } from './scan'
import { findSilabs, wholeSilabsHeader } from './silabs/search'
import { WRAPPER_BYTES, wrapsFrame } from './silabs/wrapper'
import { beginsFrame, MAX_SKIPPED_BYTES, skipMessage } from './skipped'

export type PacketMode = 'auto' | 'on' | 'off'

/** It is valid only during the call that delivers it, as are its bytes. */
export class BgapiFrame {
  generation: Generation = 'bluegiga'
  /** Null for a message that the table lacks, and for an encrypted one. */
  spec: MessageSpec | null = null
  /** As it travelled, with its prefix or wrapper. */
  wire: Uint8Array = NO_BYTES
  /** Where the header is in `wire`. */
  start = 0
  /** Of the header and the payload. */
  length = 0
  /** Packet mode's length byte as it was sent; `missing` where one was due. */
  prefix: number | 'missing' | null = null
  wrapper: Wrapper | undefined = undefined
  /** When its last byte came. */
  time = NaN

  /** The header and the payload. */
  get bytes(): Uint8Array {
    return this.length === this.wire.length ? this.wire : this.wire.subarray(this.start, this.start + this.length)
  }
}

export interface FramerOutput {
  frame(frame: BgapiFrame): void
  /** `offset` counts all bytes of this direction. With `spoilsLast`, the fault may lie in the frame before them. */
  unreadable?(message: string, bytes: Uint8Array, offset: number, spoilsLast: boolean): void
  /** Whether a command waits for the response with this key. */
  awaits?(key: number): boolean
}

const NO_BYTES = new Uint8Array(0)

/** Cuts one direction's bytes into frames, of either generation. */
export class Framer implements Scan {
  packetMode: boolean | null
  buffer: Uint8Array = NO_BYTES
  boundary = 0
  at = 0
  lastLength = 0
  fresh = true
  supply: Supply = 'flowing'
  wrapped = false
  private dropped = 0
  private bareRun = 0
  private time = NaN
  /** Where the earlier chunks ended that still have bytes waiting, counted over all bytes. */
  private arrivals: { end: number; time: number }[] = []
  /** Stands in for the buffer, where a chunk was used up in place: its last frame. */
  private spare: Uint8Array | null = null
  private readonly frame = new BgapiFrame()

  constructor(
    readonly direction: Direction,
    private readonly output: FramerOutput,
    private readonly mode: PacketMode = 'auto',
    private readonly line = new Line(),
  ) {
    this.packetMode = direction === 'rx' ? false : mode === 'auto' ? null : mode === 'on'
  }

  /** The bytes that are not yet part of a frame. */
  get pending(): Uint8Array {
    return this.buffer.subarray(this.boundary)
  }

  get hasPending(): boolean {
    return this.boundary < this.buffer.length
  }

  get mayHavePrefix(): boolean {
    return this.direction === 'tx' && this.mode !== 'off'
  }

  awaits(key: number): boolean {
    return this.output.awaits?.(key) ?? false
  }

  push(bytes: Uint8Array, time = NaN): void {
    const waiting = this.hasPending
    if (waiting) this.noteArrival()
    else if (this.arrivals.length > 0) this.arrivals = []
    this.time = time
    const used = waiting ? 0 : this.takePlain(bytes, 0)
    if (used > 0) return this.keepRest(bytes, used)
    this.refill(this.buffer.subarray(this.boundary - this.lastLength), bytes)
  }

  /** Lets go of a whole frame that was waiting for the next one to bear it out. */
  settle(): void {
    if (this.at < this.buffer.length) this.drain('idle')
  }

  /** What comes next does not continue these bytes. */
  flush(): void {
    this.drain('ended')
    this.reportSkipped(this.buffer.length, true)
    this.fresh = true
  }

  private noteArrival(): void {
    const { dropped, arrivals } = this
    while (arrivals.length > 0 && arrivals[0].end <= dropped + this.boundary) arrivals.shift()
    arrivals.push({ end: dropped + this.buffer.length, time: this.time })
  }

  /** `kept` begins with the last frame. */
  private refill(kept: Uint8Array, bytes: Uint8Array): void {
    const spent = this.boundary - this.lastLength
    this.buffer = concatBytes([kept, bytes])
    this.dropped += spent
    this.boundary -= spent
    this.at -= spent
    this.drain('flowing')
  }

  /** After frames were taken straight from a chunk, which is not ours to keep. */
  private keepRest(chunk: Uint8Array, used: number): void {
    const { lastLength } = this
    this.dropped += this.boundary
    this.at = this.boundary = used
    if (used < chunk.length) return this.refill(chunk.subarray(used - lastLength), NO_BYTES)
    const spare = (this.buffer = this.spare ??= new Uint8Array(HEADER_BYTES + MAX_LENGTH))
    for (let back = 1; back <= lastLength; back++) spare[spare.length - back] = chunk[used - back]
    this.dropped += used - spare.length
    this.at = this.boundary = spare.length
  }

  /** The fast way, for frames in step that raise no doubt. Gives where they end. */
  private takePlain(bytes: Uint8Array, from: number): number {
    const { line, direction, frame } = this
    if (this.lastLength === 0 || !line.settled || this.wrapped) return from
    const isSilabs = line.generation === 'silabs'
    const lead = !isSilabs && this.packetMode ? 1 : 0
    let at = from
    while (at < bytes.length) {
      const start = at + lead
      const header = isSilabs
        ? wholeSilabsHeader(bytes, at, direction, line.silabs)
        : readHeader(bytes, start, direction)
      if (header === null || header === WAIT || start + header.length > bytes.length) break
      if (!isSilabs && (!header.spec || (lead ? bytes[at] !== header.length : this.packetMode === null))) break
      const end = start + header.length
      this.lastLength = frame.length = header.length
      frame.generation = line.generation
      frame.spec = header.spec
      frame.wire = end - at === bytes.length ? bytes : bytes.subarray(at, end)
      frame.start = lead
      frame.prefix = lead ? header.length : null
      frame.wrapper = undefined
      frame.time = this.timeAt(end)
      if (lead) this.bareRun = 0
      line.noteFrame(true, direction)
      at = end
      this.output.frame(frame)
    }
    return at
  }

  private timeAt(end: number): number {
    for (const arrival of this.arrivals) if (arrival.end >= this.dropped + end) return arrival.time
    return this.time
  }

  private drain(supply: Supply): void {
    this.supply = supply
    while (this.at < this.buffer.length) {
      if (this.at === this.boundary) this.at = this.boundary = this.takePlain(this.buffer, this.at)
      if (this.at === this.buffer.length) return
      const find = this.find()
      if (find === WAIT) return
      if (find) this.take(find)
      else if (++this.at - this.boundary > MAX_SKIPPED_BYTES) this.reportSkipped(this.at - 1, false)
    }
  }

  private find(): Find | null | Wait {
    const { line } = this
    if (line.generation === 'silabs' || !line.settled) {
      const wraps = wrapsFrame(this.buffer, this.at)
      if (wraps === WAIT && this.supply !== 'ended') return WAIT
      if (wraps === true) this.wrapped = true
      const found = findSilabs(
        this,
        line.silabs,
        line.generation === 'silabs' ? 'own' : line.unproven ? 'open' : 'rival',
      )
      if (found === WAIT) return WAIT
      if ((found || wraps === true) && line.generation !== 'silabs') line.turnTo('silabs')
      if (found || (line.generation === 'silabs' && (this.wrapped || !line.unproven))) return found
      if (line.generation === 'silabs') line.turnTo('bluegiga')
    }
    return this.at === this.boundary ? findAtBoundary(this) : findAdrift(this, this.at)
  }

  private take({ header, start, prefixed, wrapper }: Find): void {
    const { frame, line } = this
    const first = start - (wrapper ? WRAPPER_BYTES : Number(prefixed))
    const inStep = first === this.boundary
    line.noteFrame(inStep && this.lastLength > 0, this.direction)
    frame.generation = line.generation
    if (first < this.boundary) {
      const shared = this.buffer.subarray(first, this.boundary)
      const message = `The frame before was ${plural(shared.length, 'byte')} short and took the start of the next: its values are wrong.`
      this.output.unreadable?.(message, shared, this.dropped + first, true)
    }
    this.reportSkipped(first, false)
    // The skipped bytes may have used up the line's patience, but this frame speaks for its generation.
    if (line.generation !== frame.generation) line.turnTo(frame.generation)
    this.at = this.boundary = start + header.length + Number(wrapper === 'crc')
    this.lastLength = frame.length = header.length
    this.wrapped = wrapper !== undefined
    const isBluegiga = frame.generation === 'bluegiga'
    frame.spec = header.spec
    frame.wire = this.buffer.subarray(first, this.at)
    frame.start = start - first
    frame.prefix = prefixed ? this.buffer[first] : isBluegiga && inStep && this.packetMode ? 'missing' : null
    frame.wrapper = wrapper
    frame.time = this.timeAt(this.at)
    if (isBluegiga && this.mode === 'auto' && this.direction === 'tx') this.learnMode(prefixed, inStep)
    this.output.frame(frame)
  }

  private learnMode(prefixed: boolean, inStep: boolean): void {
    this.bareRun = prefixed ? 0 : this.bareRun + Number(inStep)
    if (prefixed) this.packetMode = true
    else if (this.bareRun > Number(this.packetMode)) this.packetMode = false
  }

  private reportSkipped(end: number, last: boolean): void {
    if (end > this.boundary) {
      const { line } = this
      const bytes = this.buffer.subarray(this.boundary, end)
      const offset = this.dropped + this.boundary
      const place = last ? 'end' : offset === 0 ? 'start' : 'middle'
      const silabs = line.generation === 'silabs' || line.shown === 'silabs' ? line.silabs : null
      const spoilsLast = this.lastLength > 0 && !beginsFrame(bytes, this.direction, place, silabs)
      this.output.unreadable?.(skipMessage(bytes, this.direction, place, silabs), bytes, offset, spoilsLast)
      line.noteSkipped(bytes.length)
      if (bytes.length >= MAX_SKIPPED_BYTES) this.wrapped = false
      this.boundary = end
      this.fresh = false
    }
    this.lastLength = 0
  }
}
