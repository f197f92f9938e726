import type { Direction } from '../../model/event'
import type { Generation, MessageTable } from './messages'
import { silabsTable } from './silabs/api'
import { MAX_SKIPPED_BYTES } from './skipped'

const SETTLING_FRAMES = 3
// A host may be talking in the wrong generation, which a module never does.
const COMMAND_WEIGHT = 1 / 8

/**
 * Which generation of module is on a line; its two framers share this. Bluegiga's is assumed until the bytes show the
 * other, and again after a long run of bytes that are no frames.
 */
export class Line {
  generation: Generation
  /** The generation that frames have shown. */
  shown: Generation | null = null
  /** Frames that began where the one before them ended. */
  private inStep = 0
  private skipped = 0

  constructor(
    private readonly stated: Generation | 'auto' = 'auto',
    readonly silabs: MessageTable = silabsTable([]),
  ) {
    this.generation = stated === 'auto' ? 'bluegiga' : stated
  }

  /** The other generation is not looked for. */
  get settled(): boolean {
    return this.inStep >= SETTLING_FRAMES || this.stated !== 'auto'
  }

  /** No two frames in a row speak for the present generation. */
  get unproven(): boolean {
    return this.inStep < 1 && this.stated === 'auto'
  }

  /** From what was known before a recording began. */
  resume(generation: Generation): void {
    if (this.stated !== 'auto') return
    this.generation = this.shown = generation
    this.inStep = 1
  }

  turnTo(generation: Generation): void {
    this.generation = generation
    this.inStep = this.skipped = 0
  }

  noteFrame(inStep: boolean, direction: Direction): void {
    if (inStep || this.shown === null || this.generation === 'silabs') this.shown = this.generation
    if (!inStep) return
    if (this.inStep < SETTLING_FRAMES) this.inStep += direction === 'rx' ? 1 : COMMAND_WEIGHT
    this.skipped = 0
  }

  noteSkipped(count: number): void {
    this.skipped += count
    if (this.skipped >= MAX_SKIPPED_BYTES && this.stated === 'auto') this.turnTo('bluegiga')
  }
}
