import type { Piece } from '@shared/model/text-layout'
import type { Automaton } from './automaton'

/** `wholeHex` looks for all of the text within one run of hex. */
export const Op = { text: 0, number: 1, hex: 2, wholeHex: 3, bytes: 4, latency: 5 } as const

/** A piece to be followed. Every kind has the one shape, so that the loop over them stays fast. */
export interface Step {
  op: (typeof Op)[keyof typeof Op]
  /** The state before it, where that is the same for every row; otherwise -1. */
  from: number
  readonly at: number
  readonly size: number
  readonly table: Uint16Array
  /** Tells its `text` function from the others. */
  readonly tag: number
  readonly piece: Piece
}

const NO_TABLE = new Uint16Array(0)
const BYTE_VALUES = Array.from({ length: 256 }, (_, value) => value)

function withTextsJoined(pieces: readonly Piece[]): Piece[] {
  const joined: Piece[] = []
  for (const piece of pieces) {
    const last = joined.at(-1)
    if (typeof piece === 'string' && typeof last === 'string') joined[joined.length - 1] = last + piece
    else joined.push(piece)
  }
  return joined
}

/** Turns a layout's pieces into the few steps in which an automaton can find its text. */
export class StepMaker {
  private readonly tags = new Map<unknown, number>()
  private readonly successors = new Map<unknown, (readonly number[] | undefined)[]>()

  constructor(private readonly automaton: Automaton) {}

  /** True if every row has the text. */
  stepsFor(pieces: readonly Piece[]): Step[] | true {
    const { found } = this.automaton
    const kept: Step[] = []
    let states = [0]
    /** The steps since the state was last certain. They are kept only if they can lead to a match. */
    let run: Step[] = []
    for (const step of withTextsJoined(pieces).flatMap((piece) => this.stepsOf(piece))) {
      if (states.length === 1) [step.from, run] = [states[0], []]
      run.push(step)
      const next = this.statesAfter(step, states)
      states = next.filter((state) => state !== found)
      if (states.length === 0) return true
      if (states.length < next.length) kept.push(...run.splice(0))
    }
    return this.withWholeHex(kept)
  }

  /** A run of hex that stands alone is searched in a faster way, and not at all if it lies within another. */
  private withWholeHex(steps: Step[]): Step[] {
    if (!this.automaton.hexMasks) return steps
    const plain = this.automaton.stepsOverHex('')
    const alone = steps.filter(({ table, from }, at) => table === plain && from === 0 && steps[at + 1]?.from !== -1)
    for (const step of alone) step.op = Op.wholeHex
    const covers = (outer: Step, { at, size }: Step): boolean =>
      outer.size > size && outer.at <= at && outer.at + outer.size >= at + size
    // They go first, since they find the most.
    const widest = alone.filter((step) => !alone.some((outer) => covers(outer, step)))
    return [...widest, ...steps.filter((step) => step.op !== Op.wholeHex)]
  }

  private stepsOf(piece: Piece): Step[] {
    const { automaton, tags } = this
    const step = (op: Step['op'], at = 0, size = 0, table: Uint16Array = NO_TABLE, tag = 0): Step => {
      return { op, from: -1, at, size, table, tag, piece }
    }
    if (typeof piece === 'string') return [step(Op.text, 0, 0, automaton.stepsOver(piece))]
    if (piece.kind === 'hex') {
      const { at, size, spaced } = piece
      const plain = step(Op.hex, at, spaced ? Math.min(1, size) : size, automaton.stepsOverHex(''))
      return spaced && size > 1 ? [plain, step(Op.hex, at + 1, size - 1, automaton.stepsOverHex(' '))] : [plain]
    }
    if (!tags.has(piece.text)) tags.set(piece.text, (tags.size + 1) * (automaton.found + 1))
    const { at, size } = piece.kind === 'latency' ? { at: 0, size: 0 } : piece
    return [step(Op[piece.kind], at, size, NO_TABLE, tags.get(piece.text))]
  }

  /** All the states that may follow, and perhaps more. */
  private statesAfter({ op, size, table, piece }: Step, states: readonly number[]): number[] {
    const { automaton } = this
    if (op === Op.text) return [...new Set(states.map((state) => table[state]))]
    if (op === Op.hex) {
      let reached = [...states]
      for (let byte = 0, before = ''; byte < size && before !== String(reached); byte++) {
        before = String(reached)
        reached = this.afterAnyByte(table, reached, (state, value) => table[(state << 8) | value])
      }
      return reached
    }
    if (typeof piece !== 'string' && piece.kind === 'number' && size === 1)
      return this.afterAnyByte(piece.text, states, (state, value) => automaton.after(state, piece.text(value)))
    if (typeof piece !== 'string' && piece.kind === 'latency') {
      const reached = new Set(states)
      for (const state of reached) for (const char of piece.characters) reached.add(automaton.after(state, char))
      return [...reached]
    }
    return Array.from({ length: automaton.found + 1 }, (_, state) => state)
  }

  private afterAnyByte(key: unknown, states: readonly number[], after: (state: number, value: number) => number) {
    const known = this.successors.get(key) ?? []
    this.successors.set(key, known)
    const each = states.map((state) => (known[state] ??= [...new Set(BYTE_VALUES.map((value) => after(state, value)))]))
    return [...new Set(each.flat())].sort((one, other) => one - other)
  }
}
