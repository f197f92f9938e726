import { type Piece } from '@shared/model/text-layout'
import { unsignedAt } from '@shared/util/bytes'
import type { Runs } from '../../../recording/store/columns'
import type { EventBlock } from '../../../recording/store/event-block'
import { Automaton } from './automaton'
import { BLOCK_ROWS, type Test } from './sieve'
import { Op, type Step, StepMaker } from './steps'
import { TextMemo } from './text-memo'

/** For each row in hand, how much of the text it has matched. */
const states = new Uint16Array(BLOCK_ROWS)

function markWholeHex(masks: Int32Array, found: number, step: Step, runs: Runs, rows: Int32Array, hits: Uint8Array) {
  const [{ at: first, size }, { bytes, bounds }] = [step, runs]
  for (let n = 0; n < rows.length; n++) {
    let matched = 0
    let ever = 0
    for (let at = bounds[rows[n]] + first, end = at + size; at < end; at++)
      ever |= matched = ((matched << 2) | 3) & masks[bytes[at]]
    hits[n] |= Math.min(1, ever >>> (found - 1))
  }
}

function markFound(found: number, count: number, hits: Uint8Array): void {
  for (let n = 0; n < count; n++) hits[n] |= Number(states[n] === found)
}

function followText(table: Uint16Array, count: number): void {
  for (let n = 0; n < count; n++) states[n] = table[states[n]]
}

/** It goes on only while the state is at least `least`. */
function followHex({ at: first, size, table }: Step, least: number, { bytes, bounds }: Runs, rows: Int32Array): void {
  for (let n = 0; n < rows.length; n++) {
    let state = states[n]
    for (let at = bounds[rows[n]] + first, end = at + size; at < end && state >= least; at++)
      state = table[(state << 8) | bytes[at]]
    states[n] = state
  }
}

function followNumbers(memo: TextMemo, step: Step, { bytes, bounds }: Runs, rows: Int32Array): void {
  for (let n = 0; n < rows.length; n++)
    states[n] = memo.afterNumber(step, states[n], unsignedAt(bytes, bounds[rows[n]] + step.at, step.size))
}

function followLatencies(memo: TextMemo, step: Step, latencies: Float64Array, rows: Int32Array): void {
  for (let n = 0; n < rows.length; n++)
    if (!Number.isNaN(latencies[rows[n]])) states[n] = memo.afterNumber(step, states[n], latencies[rows[n]])
}

function followBytes(memo: TextMemo, step: Step, { bytes, bounds }: Runs, rows: Int32Array): void {
  for (let n = 0; n < rows.length; n++) states[n] = memo.afterBytes(step, states[n], bytes, bounds[rows[n]] + step.at)
}

/** Looks for a text in rows that are laid out in pieces. It follows their bytes, and writes out each value only once. */
export class PieceSearch {
  readonly automaton: Automaton
  private readonly maker: StepMaker
  private readonly memo: TextMemo
  /** Whether a match can begin within hex. If not, hex matters only while one is under way. */
  private readonly startsInHex: boolean

  constructor(needle: string) {
    this.automaton = new Automaton(needle)
    this.maker = new StepMaker(this.automaton)
    this.memo = new TextMemo(this.automaton)
    this.startsInHex = /^[\da-f ]/.test(needle)
  }

  testFor(pieces: readonly Piece[]): Test {
    const steps = this.automaton.found === 0 || this.maker.stepsFor(pieces)
    if (steps === true || steps.length === 0) return steps === true
    return (block, rows, hits) => this.run(steps, block, rows, hits)
  }

  private run(steps: readonly Step[], block: EventBlock, rows: Int32Array, hits: Uint8Array): void {
    const { found, hexMasks } = this.automaton
    for (const [number, step] of steps.entries()) {
      if (step.from >= 0 && !hits.subarray(0, rows.length).includes(0)) return
      if (hexMasks && step.op === Op.wholeHex) {
        markWholeHex(hexMasks, found, step, block.bytes, rows, hits)
        continue
      }
      if (step.from >= 0) states.fill(step.from, 0, rows.length)
      this.follow(step, block, rows)
      if (steps.at(number + 1)?.from !== -1) markFound(found, rows.length, hits)
    }
  }

  private follow(step: Step, block: EventBlock, rows: Int32Array): void {
    if (step.op === Op.text) followText(step.table, rows.length)
    else if (step.op === Op.number) followNumbers(this.memo, step, block.bytes, rows)
    else if (step.op === Op.bytes) followBytes(this.memo, step, block.bytes, rows)
    else if (step.op === Op.latency) followLatencies(this.memo, step, block.latencies, rows)
    else followHex(step, this.startsInHex ? 0 : 1, block.bytes, rows)
  }
}
