import type { Direction } from '../../model/event'
import { concatBytes } from '../../util/bytes'
import { plural } from '../../util/format'
import { type Header, readHeader, WAIT, type Wait } from './header'
import { HEADER_BYTES, MAX_PAYLOAD, type MessageSpec } from './messages'
import { MAX_SKIPPED_BYTES, skipMessage } from './skipped'

export type PacketMode = 'auto' | 'on' | 'off'

export interface BgapiFrame {
  readonly spec: MessageSpec | null
  /** Without the prefix. */
  readonly bytes: Uint8Array
  /** Packet mode's length byte as it was sent; `missing` where one was due. */
  readonly prefix: number | 'missing' | null
}

export interface FramerOutput {
  frame(frame: BgapiFrame): void
  /** `offset` counts all bytes of this direction. */
  unreadable?(message: string, bytes: Uint8Array, offset: number): void
  /** Whether a command waits for this response, which makes its header worth trusting. */
  awaits?(classId: number, id: number): boolean
}

/** A frame, and whether the byte before it is a prefix. */
interface Find {
  readonly header: Header
  readonly start: number
  readonly prefixed: boolean
}

/** `idle`: the sender has paused, so the end of the bytes may be the end of a frame. `ended`: no more will come. */
type Supply = 'flowing' | 'idle' | 'ended'

/**
 * Cuts one direction's bytes into frames. There is no sync byte, so a header counts only if its lengths agree with
 * the table. In step, that is enough. Out of step, payloads hold many false headers (00 00 01 00 is a whole response),
 * so a frame needs more evidence: see `hasOwnEvidence` and `followed`.
 */
export class Framer {
  /** Whether commands carry a length prefix. Null until one has been seen. */
  packetMode: boolean | null
  private buffer: Uint8Array = new Uint8Array(0)
  /** Where the last frame ended; bytes from there to `at` are being skipped. */
  private boundary = 0
  private at = 0
  /** The last frame's length, or 0 if `boundary` is not the end of a frame. It stays in the buffer. */
  private lastLength = 0
  /** Nothing has been skipped since the stream began or broke off. */
  private fresh = true
  private dropped = 0
  private supply: Supply = 'flowing'
  private bareRun = 0

  constructor(
    private readonly direction: Direction,
    private readonly output: FramerOutput,
    private readonly mode: PacketMode = 'auto',
  ) {
    this.packetMode = direction === 'rx' ? false : mode === 'auto' ? null : mode === 'on'
  }

  /** The bytes that are not yet part of a frame. */
  get pending(): Uint8Array {
    return this.buffer.subarray(this.boundary)
  }

  push(bytes: Uint8Array): void {
    const spent = this.boundary - this.lastLength
    this.buffer = concatBytes([this.buffer.subarray(spent), bytes])
    this.dropped += spent
    this.boundary -= spent
    this.at -= spent
    this.drain('flowing')
  }

  /** Lets go of a whole frame that was waiting for the next one to bear it out. */
  settle(): void {
    this.drain('idle')
  }

  /** What comes next does not continue these bytes. */
  flush(): void {
    this.drain('ended')
    this.reportSkipped(this.buffer.length, true)
    this.fresh = true
  }

  private drain(supply: Supply): void {
    this.supply = supply
    while (this.at < this.buffer.length) {
      const find = this.at === this.boundary ? this.findAtBoundary() : this.findAdrift(this.at)
      if (find === WAIT) return
      if (find) this.take(find)
      else if (++this.at - this.boundary > MAX_SKIPPED_BYTES) this.reportSkipped(this.at - 1, false)
    }
  }

  private get mayHavePrefix(): boolean {
    return this.direction === 'tx' && this.mode !== 'off'
  }

  /** A header whose whole frame has come. */
  private whole(start: number): Header | null | Wait {
    const header = readHeader(this.buffer, start, this.direction)
    if (header === null || (header !== WAIT && start + header.length <= this.buffer.length)) return header
    return this.supply === 'ended' ? null : WAIT
  }

  private findAtBoundary(): Find | null | Wait {
    const { at } = this
    // A prefix of 8 or 9 would otherwise be taken for the start of a Wi-Fi frame.
    const bare = this.mayHavePrefix && this.buffer[at] >= HEADER_BYTES ? null : this.whole(at)
    if (bare === WAIT) return WAIT
    const plain = bare && { header: bare, start: at, prefixed: false }
    if (plain?.header.spec) {
      const sound = this.lastLength > 0 || this.opensStream(plain.header) || this.credible(plain)
      if (sound) return sound === WAIT ? WAIT : plain
    }
    const found = (this.mayHavePrefix ? this.findPrefixed() : null) ?? this.findOverlapping()
    if (found || !plain) return found
    return this.lastLength > 0 || this.opensStream(plain.header) || this.hasOwnEvidence(plain)
      ? this.ifCredible(plain)
      : null
  }

  /** A stream mostly begins with a frame. But if it was joined within one, the empty responses are what turns up. */
  private opensStream({ length }: Header): boolean {
    return this.fresh && (this.direction === 'tx' || length > HEADER_BYTES)
  }

  private findPrefixed(): Find | null | Wait {
    const header = this.whole(this.at + 1)
    if (header === null || header === WAIT) return header
    const find = { header, start: this.at + 1, prefixed: true }
    const error = this.buffer[this.at] - header.length
    if (error === 0) return header.spec || this.packetMode ? find : this.ifCredible(find)
    if (!header.spec) return null
    if (this.packetMode) return this.lastLength > 0 || this.fresh ? find : this.ifCredible(find)
    // A wrong prefix or a stray byte? A host that miscounts does so on the next command too.
    const end = find.start + header.length
    const usualMiscount = error === 1 || error === -1 || error === -HEADER_BYTES
    if (end === this.buffer.length && this.supply !== 'flowing')
      return usualMiscount && this.packetMode === null ? find : null
    const next = readHeader(this.buffer, end + 1, this.direction)
    if (next === WAIT) return this.supply === 'ended' ? null : WAIT
    return next?.spec && this.buffer[end] - next.length === error ? find : null
  }

  /** A frame that lost bytes has taken the start of the next one as its own end. */
  private findOverlapping(): Find | null | Wait {
    if (this.lastLength === 0 || this.at !== this.boundary) return null
    const here = this.whole(this.at)
    const unknown = here && here !== WAIT ? this.ifCredible({ header: here, start: this.at, prefixed: false }) : null
    if (unknown) return unknown
    for (let start = this.at - 1; start >= this.at - this.lastLength + HEADER_BYTES; start--) {
      const header = readHeader(this.buffer, start, this.direction)
      if (header === WAIT && this.supply !== 'ended') return WAIT
      if (header === WAIT || !header?.spec || start + header.length <= this.at) continue
      const find = this.findAdrift(start)
      if (find) return find
    }
    return null
  }

  private findAdrift(start: number): Find | null | Wait {
    const known = readHeader(this.buffer, start, this.direction)
    if (known !== WAIT && (!known?.spec || known.length > HEADER_BYTES + MAX_PAYLOAD)) return null
    const header = this.whole(start)
    if (header === null || header === WAIT) return header
    return this.ifCredible({ header, start, prefixed: this.mayHavePrefix && this.buffer[start - 1] === header.length })
  }

  private ifCredible(find: Find | null): Find | null | Wait {
    const credible = find && this.credible(find)
    return credible === WAIT ? WAIT : credible ? find : null
  }

  private credible(find: Find): boolean | Wait {
    if (this.hasOwnEvidence(find)) return true
    if (this.supply === 'ended' && find.start - Number(find.prefixed) !== this.boundary && this.isCutOff()) return false
    const hides = this.hidesFrame(find)
    return hides === WAIT ? WAIT : !hides && this.followed(find)
  }

  /** Whether the bytes after the last frame are the start of a known one that never came whole. */
  private isCutOff(): boolean {
    const start = this.boundary + Number(this.packetMode)
    const header = readHeader(this.buffer, start, this.direction)
    return header === WAIT || (Boolean(header?.spec) && start + (header?.length ?? 0) > this.buffer.length)
  }

  /** The frame has more redundancy than a header alone: the event bit, an array's count, a prefix or a command. */
  private hasOwnEvidence({ header: { spec, length }, start, prefixed }: Find): boolean {
    const awaited = this.buffer[start] === 0 && this.output.awaits?.(this.buffer[start + 2], this.buffer[start + 3])
    if (awaited || !spec) return awaited ?? false
    if (prefixed && this.buffer[start - 1] === length && length > HEADER_BYTES) return true
    return spec.kind === 'event' || length > HEADER_BYTES + spec.fixedBytes
  }

  private followed({ header, start }: Find): boolean | Wait {
    const end = start + header.length
    if (end === this.buffer.length && this.supply !== 'flowing') return true
    const prefixNext = this.mayHavePrefix && this.buffer[end] >= HEADER_BYTES
    const next = readHeader(this.buffer, prefixNext ? end + 1 : end, this.direction)
    if (next === WAIT) return this.supply === 'ended' ? true : WAIT
    if (next === null || (prefixNext && !this.packetMode && this.buffer[end] !== next.length)) return false
    // Messages that the table lacks may follow one another, but occur too easily by chance to confirm a frame after lost bytes.
    const inStep = this.lastLength > 0 || (this.fresh && header.spec !== null)
    return next.spec !== null || (inStep && start - this.boundary <= Number(this.mayHavePrefix))
  }

  /** Whether a frame that can be trusted begins within this one, as when a length was damaged. */
  private hidesFrame({ header, start }: Find): boolean | Wait {
    for (let inner = start + 1; inner < start + header.length; inner++) {
      const found = readHeader(this.buffer, inner, this.direction)
      if (found === WAIT && this.supply === 'flowing') return WAIT
      if (
        found &&
        found !== WAIT &&
        found.spec &&
        this.hasOwnEvidence({ header: found, start: inner, prefixed: false })
      )
        return true
    }
    return false
  }

  private take({ header, start, prefixed }: Find): void {
    const first = prefixed ? start - 1 : start
    const inStep = first === this.boundary
    if (first < this.boundary) {
      const shared = this.buffer.subarray(first, this.boundary)
      const message = `The frame before was ${plural(shared.length, 'byte')} short and took the start of the next: its values are wrong.`
      this.output.unreadable?.(message, shared, this.dropped + first)
    }
    this.reportSkipped(first, false)
    this.at = this.boundary = start + header.length
    this.lastLength = header.length
    const prefix = prefixed ? this.buffer[first] : inStep && this.packetMode ? 'missing' : null
    if (this.mode === 'auto' && this.direction === 'tx') this.learnMode(prefixed, inStep)
    this.output.frame({ spec: header.spec, bytes: this.buffer.subarray(start, this.at), prefix })
  }

  private learnMode(prefixed: boolean, inStep: boolean): void {
    this.bareRun = prefixed ? 0 : this.bareRun + Number(inStep)
    if (prefixed) this.packetMode = true
    else if (this.bareRun > Number(this.packetMode)) this.packetMode = false
  }

  private reportSkipped(end: number, last: boolean): void {
    if (end > this.boundary) {
      const bytes = this.buffer.subarray(this.boundary, end)
      const offset = this.dropped + this.boundary
      this.output.unreadable?.(
        skipMessage(bytes, this.direction, last ? 'end' : offset === 0 ? 'start' : 'middle'),
        bytes,
        offset,
      )
      this.boundary = end
      this.fresh = false
    }
    this.lastLength = 0
  }
}
