import { concatBytes } from '../../util/bytes'
import { plural } from '../../util/format'
import { BOARD_LIMITS } from './description'
import type { FrameListener, Framer } from './framer'
import type { FrameKind } from './layout'
import { explainMismatch, matchFrame, statedLength } from './match'
import type { Stuffing } from './stuffing'

const NO_BYTES = new Uint8Array(0)
// SLIP may double every byte.
const MAX_STUFFED_BYTES = 2 * BOARD_LIMITS.frameBytes

function explainPacket(kinds: readonly FrameKind[], packet: Uint8Array): string {
  const lengths = kinds.map((kind) => statedLength(kind, packet, 0, packet.length))
  const known = [...new Set(lengths.filter((length) => length > 0))]
  return known.length > 0 && !known.includes(packet.length)
    ? `The frame has ${plural(packet.length, 'byte')}, not ${known.join(' or ')}.`
    : explainMismatch(
        kinds.filter((_, at) => known.length === 0 || lengths[at] === packet.length),
        packet,
        0,
        packet.length,
      )
}

/** Passes on a packet that is exactly one frame. */
function takeWhole(kinds: readonly FrameKind[], packet: Uint8Array, listener: FrameListener): boolean {
  const kind = kinds.find((candidate) => matchFrame(candidate, packet, 0, packet.length) === packet.length)
  if (kind && packet.length > 0) listener.frame(packet, 0, packet.length, kind)
  return kind !== undefined && packet.length > 0
}

/** Each notification or datagram is a frame, or several whole ones of one kind. */
export class PacketFramer implements Framer {
  readonly pending = NO_BYTES
  private offset = 0

  constructor(
    private readonly kinds: readonly FrameKind[],
    private readonly listener: FrameListener,
  ) {}

  push(packet: Uint8Array): void {
    const { kinds, listener } = this
    if (packet.length > 0 && !takeWhole(kinds, packet, listener) && !this.takeSeveral(packet))
      listener.skipped(packet, this.offset, explainPacket(kinds, packet))
    this.offset += packet.length
  }

  flush(): void {}

  private takeSeveral(packet: Uint8Array): boolean {
    for (const kind of this.kinds) {
      const { fixedBytes, stride } = kind
      if (stride > 0 || packet.length % fixedBytes !== 0) continue
      const starts = Array.from({ length: packet.length / fixedBytes }, (_, index) => index * fixedBytes)
      if (starts.some((start) => matchFrame(kind, packet, start, packet.length) <= 0)) continue
      for (const start of starts) this.listener.frame(packet, start, fixedBytes, kind)
      return true
    }
    return false
  }
}

/** COBS and SLIP: a delimiter ends each frame. */
export class DelimitedFramer implements Framer {
  pending: Uint8Array = NO_BYTES
  private offset = 0
  /** The bytes before the next delimiter are the end of something too long. */
  private overrun = false

  constructor(
    private readonly kinds: readonly FrameKind[],
    private readonly stuffing: Stuffing,
    private readonly listener: FrameListener,
  ) {}

  push(more: Uint8Array): void {
    const bytes = this.pending.length > 0 ? concatBytes([this.pending, more]) : more
    let start = 0
    for (;;) {
      const piece = bytes.subarray(start, start + MAX_STUFFED_BYTES + 1)
      const end = piece.indexOf(this.stuffing.delimiter)
      if (end < 0 && piece.length <= MAX_STUFFED_BYTES) break
      const taken = end < 0 ? piece : piece.subarray(0, end + 1)
      if (end < 0 || this.overrun)
        this.listener.skipped(taken, this.offset, `No frame ends within ${MAX_STUFFED_BYTES} bytes.`)
      else if (end > 0) this.take(taken)
      this.overrun = end < 0
      this.offset += taken.length
      start += taken.length
    }
    this.pending = new Uint8Array(bytes.subarray(start))
  }

  flush(): void {
    if (this.pending.length > 0) this.listener.skipped(this.pending, this.offset, 'The last frame is unfinished.')
    this.offset += this.pending.length
    this.pending = NO_BYTES
    this.overrun = false
  }

  private take(stuffed: Uint8Array): void {
    const { kinds, listener } = this
    const packet = this.stuffing.decode(stuffed.subarray(0, -1))
    if (typeof packet === 'string') listener.skipped(stuffed, this.offset, packet)
    else if (!takeWhole(kinds, packet, listener)) listener.skipped(stuffed, this.offset, explainPacket(kinds, packet))
  }
}
