import { I2cDecoder, SCL, SDA } from './decoder'

export interface Lines {
  /** Bit numbers within a sample. */
  readonly scl: number
  readonly sda: number
}

/** Bytes in whole, answered messages, less those in broken ones: any other pair of signals breaks most. */
function score(states: readonly number[], { scl, sda }: Lines): number {
  let total = 0
  const decoder = new I2cDecoder(({ bytes, acks, strayBits, end }) => {
    if (end === 'cut') return
    if (strayBits > 0 || bytes.length === 0) total--
    else if (acks[0] && bytes[0] !== 0) total += bytes.length
  })
  for (const state of states) decoder.change(0, ((state >>> scl) & 1) * SCL + ((state >>> sda) & 1) * SDA)
  return total
}

/** The pair among `candidates` that carries I2C, given the successive states of up to 32 probes. */
export function findLines(states: readonly number[], candidates: readonly Lines[]): Lines | null {
  const moving = states.reduce((mask, state) => mask | (state ^ states[0]), 0)
  let best: { lines: Lines | null; score: number } = { lines: null, score: 1 }
  for (const lines of candidates) {
    if (!((moving >>> lines.scl) & (moving >>> lines.sda) & 1)) continue
    const reached = score(states, lines)
    if (reached > best.score) best = { lines, score: reached }
  }
  return best.lines
}
