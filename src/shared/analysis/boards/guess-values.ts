import { BOARD_LIMITS, type Field } from '../../protocols/board/description'
import { bytesOf, type NumberType } from '../../protocols/board/numbers'
import { constantAt, type Frames, numbersAt } from './frame-parts'

const MAX_ROWS = 500
const MAX_GROUP = 8
// What any change costs beside its size, in bits. With it, the bytes of one number cost least together.
const CHANGE_BITS = 2.4
// Where the bytes cannot decide, these favour few fields, the usual widths and one byte order.
const FIELD_BITS = [0, 0.07, 0.04, 0.07, 0.075]
const SKIP_BITS = 0.04
const OTHER_ORDER_BITS = 0.15
const FLOAT_BONUS_BITS = 0.15
const REPEAT_GAIN_BITS = 0.2

interface Guess {
  /** Null for a byte that never changes. */
  readonly type: NumberType | null
  readonly offset: number
  readonly little: boolean
  readonly values: readonly number[]
  readonly cost: number
}

/** The bits that it takes to tell each of `to` from the matching one of `from`. */
function stepCost(from: readonly number[], to: readonly number[], lag = 0): number {
  let total = 0
  for (let at = lag; at < to.length; at++) {
    const step = Math.abs(to[at] - from[at - lag])
    if (step !== 0) total += Math.log2(1 + step) + CHANGE_BITS
  }
  return total / Math.max(1, to.length - lag)
}

const roughness = (values: readonly number[]): number => stepCost(values, values, 1)
const isUsualFloat = (value: number): boolean => value === 0 || (Math.abs(value) > 1e-7 && Math.abs(value) < 1e7)

/** Every way to read a field that starts at `offset`. */
function guessesAt(rows: Frames, offset: number, end: number, byteCosts: readonly number[]): Guess[] {
  const guesses: Guess[] = []
  const read = (type: NumberType, little: boolean): Guess => {
    const values = numbersAt(rows, type, offset, little)
    return { type, offset, little, values, cost: roughness(values) + FIELD_BITS[bytesOf(type)] }
  }
  if (constantAt(rows, offset) !== null)
    guesses.push({ type: null, offset, little: true, values: [], cost: byteCosts[offset] + SKIP_BITS })
  for (let bytes = 1; bytes <= Math.min(4, end - offset); bytes++) {
    const apart = byteCosts.slice(offset, offset + bytes).reduce((total, cost) => total + cost)
    for (const little of apart === 0 ? [] : bytes === 1 ? [true] : [true, false]) {
      const [signed, unsigned] = ['i', 'u'].map((sign) => read(`${sign}${8 * bytes}` as NumberType, little))
      const isNearZero = bytes > 1 && signed.values[0] > -(2 ** (8 * bytes - 2))
      const integer = signed.cost < unsigned.cost || (signed.cost === unsigned.cost && isNearZero) ? signed : unsigned
      guesses.push(integer)
      const floats = bytes === 4 ? numbersAt(rows, 'f32', offset, little) : []
      if (bytes === 4 && floats.filter(isUsualFloat).length >= 0.98 * rows.length) {
        const cost = Math.min(integer.cost, apart) - FLOAT_BONUS_BITS
        // In steps of a float's precision, so that its changes compare with an integer's.
        const step = Math.max(...floats.filter(isUsualFloat).map(Math.abs)) / 2 ** 23
        guesses.push({ type: 'f32', offset, little, values: floats.map((value) => value / step), cost })
      }
    }
  }
  return guesses
}

/** The fields that cover the bytes at the least cost, where one byte order is the usual one. */
function cheapest(guesses: readonly Guess[][], little: boolean): { cost: number; fields: Guess[] } {
  const best = [{ cost: 0, fields: [] as Guess[] }]
  guesses.forEach((options, at) => {
    for (const guess of options) {
      const bytes = guess.type ? bytesOf(guess.type) : 1
      const cost = best[at].cost + guess.cost + (bytes > 1 && guess.little !== little ? OTHER_ORDER_BITS : 0)
      if (cost < (best[at + bytes]?.cost ?? Infinity)) best[at + bytes] = { cost, fields: [...best[at].fields, guess] }
    }
  })
  return best[guesses.length]
}

const isAlike = (one: Guess, other: Guess): boolean =>
  one.type !== null && one.type.replace('u', 'i') === other.type?.replace('u', 'i') && one.little === other.little

/** Fields from `start` on that are samples of the same signals: each is nearer to the one before than to its own last value. */
function repeatAt(fields: readonly Guess[], start: number): { size: number; count: number } {
  let best = { size: 1, count: 1, gain: 0 }
  for (let size = 1; size <= MAX_GROUP; size++) {
    const gainOf = (from: number, to: number, lag: number): number => {
      const pairs = Array.from({ length: size }, (_, at) => [fields[from + at], fields[to + at]])
      if (to + size > fields.length || !pairs.every(([one, other]) => isAlike(one, other))) return -Infinity
      return pairs.reduce(
        (sum, [one, other]) => sum + roughness(other.values) - stepCost(one.values, other.values, lag),
        0,
      )
    }
    let [count, gain] = [1, 0]
    for (; ; count++) {
      const more = gainOf(start + (count - 1) * size, start + count * size, 0)
      if (!(more > REPEAT_GAIN_BITS * size)) break
      gain += more
    }
    const leadsOn = count > 1 && gainOf(start + (count - 1) * size, start, 1) > REPEAT_GAIN_BITS * size
    if (leadsOn && gain > best.gain) best = { size, count, gain }
  }
  return best
}

/** Reads the bytes between a frame's known parts as the numbers that change most smoothly from frame to frame. */
export class ValueGuesser {
  channels = 0
  /** Some number is far smoother than noise. */
  foundSignal = false

  /** `little` is the frame's byte order, if a check or a counter has shown it. */
  constructor(public little: boolean | undefined) {}

  fields(frames: Frames, start: number, end: number, findsRepeats = true): Field[] {
    if (end <= start) return []
    const rows = frames.slice(-MAX_ROWS)
    const byteCosts = Array.from({ length: end }, (_, at) => roughness(rows.map((row) => row[at])))
    const guesses = Array.from({ length: end - start }, (_, at) => guessesAt(rows, start + at, end, byteCosts))
    const [asLittle, asBig] = [cheapest(guesses, true), cheapest(guesses, false)]
    const little = Math.abs(asLittle.cost - asBig.cost) < 0.01 ? (this.little ?? true) : asLittle.cost < asBig.cost
    const chosen = (little ? asLittle : asBig).fields
    if (chosen.some(({ type }) => type && bytesOf(type) > 1)) this.little ??= little
    const fields: Field[] = []
    for (let at = 0; at < chosen.length;) {
      const { type } = chosen[at]
      if (!type || this.channels + MAX_GROUP > BOARD_LIMITS.channels) {
        const last = fields.at(-1)
        const bytes = type ? bytesOf(type) : 1
        if (last && 'skip' in last) last.skip = Number(last.skip) + bytes
        else fields.push({ skip: bytes })
        at++
        continue
      }
      const { size, count } = findsRepeats ? repeatAt(chosen, at) : { size: 1, count: 1 }
      const group = chosen.slice(at, at + size).map((guess) => this.named(guess))
      fields.push(...(count > 1 ? [{ repeat: count, fields: group }] : group))
      at += size * count
    }
    return fields
  }

  private named({ type, little, cost }: Guess): Field {
    const bytes = bytesOf(type ?? 'u8')
    this.foundSignal ||= cost < 8 * bytes - 2
    const isUsual = bytes === 1 || little === this.little
    return {
      name: `ch${++this.channels}`,
      type: type ?? 'u8',
      ...(isUsual ? {} : { byteOrder: little ? 'little' : 'big' }),
    }
  }
}
