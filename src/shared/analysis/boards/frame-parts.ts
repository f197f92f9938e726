import { CHECK_NAMES, type CheckName, CHECKS } from '../../protocols/board/checks'
import { type NumberType, readNumber, storedNumber } from '../../protocols/board/numbers'

export type Frames = readonly Uint8Array[]

export const MIN_FRAMES = 8
// The other frames may be damaged.
export const MOST = 0.8
const CONSTANT_SHARE = 0.95
const MAX_CLOSING_BYTES = 4
const MAX_UNCOVERED_BYTES = 8
const MIN_CHECK_VALUES = 4
const TRIAL_FRAMES = 6

/** The value that occurs most, and how often. */
export function commonest(values: Iterable<number>): { value: number; count: number } {
  const counts = new Map<number, number>()
  let best = { value: NaN, count: 0 }
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1
    counts.set(value, count)
    if (count > best.count) best = { value, count }
  }
  return best
}

/** The byte that nearly all frames have at this offset. A negative one counts from their end. */
export function constantAt(frames: Frames, offset: number): number | null {
  const { value, count } = commonest(frames.map((frame) => frame.at(offset) ?? -1))
  return value >= 0 && count >= CONSTANT_SHARE * frames.length ? value : null
}

export const shortest = (frames: Frames): number =>
  frames.reduce((least, { length }) => Math.min(least, length), Infinity)

export function numbersAt(frames: Frames, type: NumberType, offset: number, little: boolean): number[] {
  const stored = storedNumber(type, offset, little)
  return frames.map((frame) => readNumber(stored, frame, 0, frame.length))
}

export interface FoundCheck {
  readonly name: CheckName
  readonly from: number
  readonly bytes: number
  readonly little: boolean
  /** How many constant bytes follow it. */
  readonly closing: number
  readonly passed: number
}

const WIDEST_FIRST = CHECK_NAMES.filter((name) => CHECKS[name].bits >= 8).sort(
  (a, b) => CHECKS[b].bits - CHECKS[a].bits,
)

/** A check that ends the frames, or stands before their closing bytes. */
export function findCheck(frames: Frames): FoundCheck | null {
  const least = shortest(frames)
  const trial = Array.from({ length: TRIAL_FRAMES }, (_, at) => frames[Math.floor((at * frames.length) / TRIAL_FRAMES)])
  for (let closing = 0; closing <= MAX_CLOSING_BYTES; closing++) {
    for (const name of WIDEST_FIRST) {
      const { bits } = CHECKS[name]
      const back = closing + bits / 8
      for (const little of bits === 8 ? [true] : [true, false]) {
        const stored = storedNumber(`u${bits}` as NumberType, -back, little)
        const held = (frame: Uint8Array): number => readNumber(stored, frame, 0, frame.length)
        for (let from = 0; from <= Math.min(MAX_UNCOVERED_BYTES, least - back - 2); from++) {
          const passes = (frame: Uint8Array): boolean =>
            held(frame) === CHECKS[name].compute(frame, from, frame.length - back)
          if (trial.filter(passes).length < TRIAL_FRAMES / 2) continue
          const good = frames.filter(passes)
          // Frames that are all alike pass some check by chance.
          if (good.length >= MOST * frames.length && new Set(good.map(held)).size >= MIN_CHECK_VALUES)
            return { name, from, bytes: bits / 8, little, closing, passed: good.length }
        }
      }
    }
    if (constantAt(frames, -1 - closing) === null) break
  }
  return null
}

export interface FoundCounter {
  readonly offset: number
  readonly bytes: number
  readonly little: boolean
  /** Its lowest bit and its number of bits. */
  readonly from: number
  readonly width: number
  /** How often it goes up by one. */
  readonly steps: number
}

const NARROW_COUNTERS = [7, 6, 5, 4].map((width) => [0, width]).concat([[4, 4]])

function stepsOf(values: readonly number[], from: number, width: number): number {
  const isStep = (value: number, at: number): boolean =>
    at > 0 && (((value >>> from) - (values[at - 1] >>> from)) & (2 ** width - 1)) === 1
  return values.filter(isStep).length
}

/** The first number between two offsets that goes up by one from frame to frame. */
export function findCounter(frames: Frames, start: number, end: number): FoundCounter | null {
  for (let offset = start; offset < end; offset++) {
    const values = frames.map((frame) => frame[offset])
    let best = { offset, bytes: 1, little: true, from: 0, width: 8, steps: stepsOf(values, 0, 8) }
    for (const [from, width] of NARROW_COUNTERS) {
      const steps = stepsOf(values, from, width)
      // A narrower counter wraps where a wider one would jump.
      if (steps - best.steps > Math.max(0, steps / 2 ** width / 2 - 1)) best = { ...best, from, width, steps }
    }
    // Some boards hold their counter still for a while. A slowly rising signal stops all the time.
    const moved = values.map((value, at) => at > 0 && value !== values[at - 1])
    const moves = moved.filter(Boolean).length
    const stops = moved.filter((has, at) => !has && moved[at - 1]).length
    if (best.steps < Math.max(MIN_FRAMES - 1, MOST * moves, 10 * stops)) continue
    // Only a carry shows that a neighbour belongs to it.
    const wraps = values.some((value, at) => value === 0 && values[at - 1] === 0xff)
    for (const little of best.width === 8 && wraps ? [true, false] : []) {
      const first = little ? offset : offset - 1
      if (first < start || first + 2 > end) continue
      const steps = stepsOf(numbersAt(frames, 'u16', first, little), 0, 16)
      if (steps === best.steps) return { offset: first, bytes: 2, little, from: 0, width: 16, steps }
    }
    return best
  }
  return null
}

export interface FoundLength {
  readonly offset: number
  readonly type: 'u8' | 'u16'
  readonly little: boolean
  /** A frame has this many bytes more than the field says. */
  readonly overhead: number
}

const MAX_LENGTH_OFFSET = 6
const MAX_OVERHEAD = 24

/** A field that states the length of frames that differ in it. */
export function findLengthField(frames: Frames): FoundLength | null {
  const long = frames.filter(({ length }) => length >= 4)
  let best: (FoundLength & { count: number }) | null = null
  for (let offset = 0; offset <= MAX_LENGTH_OFFSET; offset++) {
    for (const [type, little] of [
      ['u16', true],
      ['u16', false],
      ['u8', true],
    ] as const) {
      const stated = numbersAt(long, type, offset, little)
      const { value: overhead, count } = commonest(long.map(({ length }, at) => length - stated[at]))
      const lengths = new Set(stated.filter((value, at) => value + overhead === long[at].length))
      if (overhead < 0 || overhead > MAX_OVERHEAD || lengths.size < 2 || count < 0.6 * frames.length) continue
      if (count > (best?.count ?? 0)) best = { offset, type, little, overhead, count }
    }
  }
  return best
}
