import { viewOf } from '../../util/bytes'
import { PacketScanner } from '../packet-scanner'
import { CHECKS } from './checks'
import type { FrameListener, Framer } from './framer'
import { bitCount, type FrameKind } from './layout'
import { explainMismatch, matchFrame, Mismatch, statedLength } from './match'
import { WORD_BYTES } from './numbers'

// Chance matches this many bits once in a million bytes.
const BITS_TO_LOCK = 20
const MAX_FRAMES_TO_LOCK = 5
const FAILURES_IN_A_ROW = 5
const SYNC_BYTES = 2

/** Whether a byte lost or gained within the frame shows in the frame itself. */
function showsSlip({ check, constants, fixedBytes }: FrameKind): boolean {
  const closing = constants.filter(({ offset }) => offset < 0 || offset >= fixedBytes - 2)
  return (
    (check !== null && CHECKS[check.name].bits >= 8) ||
    closing.reduce((bits, { mask }) => bits + bitCount(mask), 0) >= 4
  )
}

/** Offset, mask and value of 32-bit words that hold all the constants. Null where words cannot decide alone. */
function wordsOf({ constants, fixedBytes, stride, length, check }: FrameKind): Int32Array | null {
  if (stride > 0 || length || check || fixedBytes < WORD_BYTES) return null
  const words: number[] = []
  for (const { offset, mask, value } of constants.toSorted((one, other) => one.offset - other.offset)) {
    if (!(offset < words[words.length - 3] + WORD_BYTES)) words.push(Math.min(offset, fixedBytes - WORD_BYTES), 0, 0)
    const shift = 8 * (offset - words[words.length - 3])
    words[words.length - 2] |= mask << shift
    words[words.length - 1] |= value << shift
  }
  return Int32Array.from(words)
}

function hasWords(words: Int32Array, view: DataView, at: number): boolean {
  for (let index = 0; index < words.length; index += 3)
    if ((view.getInt32(at + words[index], true) & words[index + 1]) !== words[index + 2]) return false
  return true
}

/**
 * Finds frames by their constants and their check. Where those are few, the first frame after damage counts only when
 * the next ones fit too. A frame with neither a check nor closing bytes always waits for the start of the next.
 */
export class SyncFramer implements Framer {
  private readonly scanner: PacketScanner
  private readonly selfContained: boolean[]
  private readonly words: (Int32Array | null)[]
  private bytes: Uint8Array = new Uint8Array(0)
  private view: DataView = new DataView(this.bytes.buffer)
  private locked = false
  private explained = false
  /** Frames whose check failed: how many in a row, and the bytes until the next is due. */
  private failed = { run: 0, due: 0 }
  /** The kind that `match` found last. */
  private kind: FrameKind

  constructor(
    private readonly kinds: readonly FrameKind[],
    private readonly listener: FrameListener,
  ) {
    this.kind = kinds[0]
    this.selfContained = kinds.map(showsSlip)
    this.words = kinds.map(wordsOf)
    this.scanner = new PacketScanner((bytes, at, last = false) => this.measure(bytes, at, last), {
      packetAt: (bytes, at, length) => listener.frame(bytes, at, length, this.kind),
      junk: (bytes, offset, cause) => listener.skipped(bytes, offset, cause),
    })
  }

  get pending(): Uint8Array {
    return this.scanner.pending
  }

  push(bytes: Uint8Array): void {
    this.scanner.push(bytes)
  }

  flush(): void {
    this.scanner.flush()
    this.locked = this.explained = false
  }

  /** The first kind that fits decides, so an unfinished one is waited for, unless the stream has ended. */
  private match(bytes: Uint8Array, at: number, last: boolean): number {
    const { kinds } = this
    if (bytes !== this.bytes) this.view = viewOf((this.bytes = bytes))
    let result: number = Mismatch.start
    for (let index = 0; index < kinds.length; index++) {
      const kind = kinds[index]
      const words = this.words[index]
      let length = kind.fixedBytes
      if (words === null || at + length > bytes.length) length = matchFrame(kind, bytes, at, bytes.length)
      else if (!hasWords(words, this.view, at)) continue
      if (length > 0) {
        this.kind = kind
        return length
      }
      if (length === Mismatch.check && result !== Mismatch.unfinished) result = length
      if (length === Mismatch.unfinished) {
        result = length
        if (!last) break
      }
    }
    return result
  }

  private measure(bytes: Uint8Array, at: number, last: boolean): number | string {
    const length = this.match(bytes, at, last)
    if (length === Mismatch.unfinished) return 0
    if (length > 0) {
      if (this.locked && this.selfContained[this.kind.index]) return length
      const confirmed = this.confirm(bytes, at + length, last)
      if (confirmed === null) return 0
      if (confirmed) {
        this.locked = true
        this.explained = false
        this.failed.run = 0
        return length
      }
    }
    this.locked = false
    this.countFailures(bytes, at, length)
    if (this.explained) return 'Still no frame fits.'
    this.explained = true
    return length > 0
      ? 'No frame follows this one where it should, so it is torn or no frame.'
      : explainMismatch(this.kinds, bytes, at, bytes.length)
  }

  private countFailures(bytes: Uint8Array, at: number, result: number): void {
    const { failed, kinds } = this
    if (--failed.due > 0 || result !== Mismatch.check) return
    const kind = kinds.find((one) => matchFrame(one, bytes, at, bytes.length) === Mismatch.check)
    if (!kind || kind.constants.length === 0) return
    this.failed = { run: failed.due === 0 ? failed.run + 1 : 1, due: statedLength(kind, bytes, at, bytes.length) }
    if (this.failed.run === FAILURES_IN_A_ROW) this.listener.misfit?.(explainMismatch([kind], bytes, at, bytes.length))
  }

  /** Whether what follows bears out the frame that ends at `next`. Null until enough has come. */
  private confirm(bytes: Uint8Array, next: number, last: boolean): boolean | null {
    const { kind } = this
    const opening = kind.constants.filter(({ offset }) => offset >= 0 && offset < SYNC_BYTES)
    let frames = this.locked ? 0 : Math.min(MAX_FRAMES_TO_LOCK, Math.ceil(BITS_TO_LOCK / kind.fixedBits)) - 1
    if (frames === 0 && !this.selfContained[kind.index]) {
      if (opening.length > 0) return next + SYNC_BYTES > bytes.length && !last ? null : this.opensFrame(bytes, next)
      frames = 1
    }
    let length = 1
    for (; frames > 0 && length > 0; frames--, next += length) length = this.match(bytes, next, last)
    this.kind = kind
    return length === Mismatch.unfinished && !last ? null : length >= 0
  }

  private opensFrame(bytes: Uint8Array, at: number): boolean {
    const limit = Math.min(bytes.length, at + SYNC_BYTES)
    return this.kinds.some((kind) => matchFrame(kind, bytes, at, limit) >= 0)
  }
}
