import { SLOT_BYTES, WHOLE_SLOT } from './slot'

/** Bytes by offset, in the order seen. */
type Pass = Map<number, number>

// A measurement takes longer than this, so writes that are further apart belong to two readings.
const MAX_WRITE_PAUSE_SECONDS = 20

const maskOf = (pass: Pass): number => [...pass.keys()].reduce((mask, offset) => mask | (1 << offset), 0)

/** The latest bytes of the pass, if they count up from offset 0 to just before `next`. */
function runUpTo(pass: Pass, next: number): Pass {
  const run = [...pass].slice(Math.max(0, pass.size - next))
  return new Map(run.length === next && run.every(([offset], at) => offset === at) ? run : [])
}

/** A pass that went in order to the slot's end, though some of its bytes were missed. */
function isTail(pass: Pass): boolean {
  const offsets = [...pass.keys()]
  return offsets.at(-1) === SLOT_BYTES - 1 && offsets.every((offset, at) => at === 0 || offset > offsets[at - 1])
}

/**
 * Decides when one slot's bytes belong together. The monitor moves one byte at a time, so a slot counts only once
 * all eight were written in one pass, or all eight were read with no change between them.
 */
export class SlotTracker {
  /** The content that was last seen whole. */
  private whole: readonly number[] | null = null
  /** The bytes known to be of the present content. */
  private present: Pass = new Map()
  private writes: Pass = new Map()
  private reads: Pass = new Map()
  private lastWriteTime = NaN
  private interrupted = false

  /** A bit for each byte that is known to be of the present content. */
  get mask(): number {
    return maskOf(this.present)
  }

  get month(): number | undefined {
    return this.present.get(0)
  }

  /** Gives the slot's content if this byte completes a new one. */
  write(offset: number, value: number, time: number): readonly number[] | null {
    const paused = this.interrupted || time - this.lastWriteTime > MAX_WRITE_PAUSE_SECONDS
    if (paused || (offset === 0 && isTail(this.writes))) this.writes.clear()
    if (this.writes.has(offset)) this.writes = runUpTo(this.writes, offset)
    this.lastWriteTime = time
    this.interrupted = false
    this.writes.set(offset, value)
    this.reads.clear()
    const unchanged = this.mask === WHOLE_SLOT && this.present.get(offset) === value
    if (!unchanged) this.present = new Map(this.writes)
    return this.writes.size === SLOT_BYTES ? this.settle(this.writes) : null
  }

  /** Gives the slot's content if this byte completes a new one. */
  read(offset: number, value: number): readonly number[] | null {
    if ((this.present.get(offset) ?? value) !== value) {
      // The slot changed without a write being seen, so its known bytes are out of date.
      this.reads = runUpTo(this.reads, offset)
      this.present = new Map(this.reads)
      this.writes.clear()
    }
    this.reads.delete(offset)
    this.reads.set(offset, value)
    if (this.writes.size === 0 && this.mask !== WHOLE_SLOT) this.present = new Map(this.reads)
    return this.reads.size === SLOT_BYTES && !this.isTorn() ? this.settle(this.reads) : null
  }

  /** Traffic was lost, so what follows cannot complete what came before. */
  gap(): void {
    this.reads.clear()
    this.interrupted = true
  }

  /** A write is under way or was broken off, and the other bytes still read as before. */
  private isTorn(): boolean {
    const { whole, writes, reads } = this
    if (!whole || writes.size === 0 || this.mask === WHOLE_SLOT || isTail(writes)) return false
    return whole.every((value, offset) => writes.has(offset) || reads.get(offset) === value)
  }

  private settle(pass: Pass): readonly number[] | null {
    const bytes = [...pass].sort(([one], [other]) => one - other).map(([, value]) => value)
    const isNew = bytes.some((value, offset) => value !== this.whole?.[offset])
    this.whole = bytes
    this.present = new Map(pass)
    this.writes.clear()
    this.reads.clear()
    return isNew ? bytes : null
  }
}
