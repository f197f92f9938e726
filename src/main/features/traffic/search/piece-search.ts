import { type Piece } from '@shared/model/text-layout'
import { unsignedAt } from '@shared/util/bytes'
import type { EventBlock } from '../../../recording/store/event-block'
import { Automaton } from './automaton'
import { Op, type Step, StepMaker } from './steps'

/** The answer for a whole kind of rows, or a test of one row of a block. */
export type Test = boolean | ((block: EventBlock, row: number) => boolean)

const MEMO_BITS = 16
const MAX_REMEMBERED_BYTES = 1 << 14

/** Looks for a text in rows that are laid out in pieces. It follows their bytes, and writes out each value only once. */
export class PieceSearch {
  readonly automaton: Automaton
  private readonly maker: StepMaker
  // The state after a number, by a hash of its function, the state before and its value. A clash replaces the entry.
  private readonly memoKeys = new Int32Array(1 << MEMO_BITS)
  private readonly memoValues = new Float64Array(1 << MEMO_BITS)
  private readonly memoStates = new Uint16Array(1 << MEMO_BITS)
  private readonly byHash = new Map<number, { key: number; bytes: Uint8Array; state: number }>()
  /** Whether a match can begin within hex. If not, hex matters only while one is under way. */
  private readonly startsInHex: boolean

  constructor(needle: string) {
    this.automaton = new Automaton(needle)
    this.maker = new StepMaker(this.automaton)
    this.startsInHex = /^[\da-f ]/.test(needle)
  }

  testFor(pieces: readonly Piece[]): Test {
    const steps = this.automaton.found === 0 || this.maker.stepsFor(pieces)
    if (steps === true || steps.length === 0) return steps === true
    if (steps.length > 1 || steps[0].op !== Op.wholeHex) return (block, row) => this.run(steps, block, row)
    const [{ at, size }] = steps
    return ({ bytes: { bytes, bounds } }, row) =>
      this.automaton.isInHex(bytes, bounds[row] + at, bounds[row] + at + size)
  }

  private run(steps: readonly Step[], block: EventBlock, row: number): boolean {
    const { bytes, bounds } = block.bytes
    const { found } = this.automaton
    const start = bounds[row]
    let state = 0
    for (let number = 0; number < steps.length && state !== found; number++) {
      const step = steps[number]
      const { op, table } = step
      let at = start + step.at
      const end = at + step.size
      if (step.from >= 0) state = step.from
      if (op === Op.wholeHex) state = this.automaton.isInHex(bytes, at, end) ? found : 0
      else if (op === Op.text) state = table[state]
      else if (op === Op.number) state = this.afterNumber(step, state, unsignedAt(bytes, at, step.size))
      else if (op === Op.bytes) state = this.afterBytes(step, state, bytes, at, end)
      else if (op === Op.latency) {
        const ms = block.latencies[row]
        if (!Number.isNaN(ms)) state = this.afterNumber(step, state, ms)
      } else if (this.startsInHex) while (at < end) state = table[(state << 8) | bytes[at++]]
      else while (at < end && state > 0) state = table[(state << 8) | bytes[at++]]
    }
    return state === found
  }

  private afterNumber({ tag, piece, op }: Step, state: number, value: number): number {
    const key = tag + state
    const whole = op === Op.latency ? value * 1000 + 0.5 : value
    const slot = ((Math.imul(key, 0x9e3779b1) >>> (32 - MEMO_BITS)) + (whole | 0)) & ((1 << MEMO_BITS) - 1)
    if (this.memoKeys[slot] === key && this.memoValues[slot] === value) return this.memoStates[slot]
    this.memoKeys[slot] = key
    this.memoValues[slot] = value
    return (this.memoStates[slot] = this.automaton.after(
      state,
      (piece as Extract<Piece, { kind: 'number' }>).text(value),
    ))
  }

  private afterBytes({ tag, piece }: Step, state: number, bytes: Uint8Array, from: number, to: number): number {
    const key = tag + state
    let hash = key
    for (let at = from; at < to; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193)
    const known = this.byHash.get((hash >>= 2))
    if (known?.key === key && known.bytes.length === to - from) {
      let at = from
      while (at < to && known.bytes[at - from] === bytes[at]) at++
      if (at === to) return known.state
    }
    if (this.byHash.size >= MAX_REMEMBERED_BYTES) this.byHash.clear()
    const copy = bytes.slice(from, to)
    state = this.automaton.after(state, (piece as Extract<Piece, { kind: 'bytes' }>).text(copy))
    this.byHash.set(hash, { key, bytes: copy, state })
    return state
  }
}
