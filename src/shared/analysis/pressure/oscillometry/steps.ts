import { meanOf, median } from '../../../util/averages'
import { CURVE_RATE } from './cuff-curve'
import { periodOf } from './period'
import { movingAverage } from './smoothing'

/** In samples; `to` is the first one after it. */
export interface Span {
  readonly from: number
  readonly to: number
}

/** A deflation in steps, up to the end of its last plateau. */
export interface Staircase {
  /** Where the valve is shut and the pressure has settled. */
  readonly plateaus: readonly Span[]
  /** The pressure with the steps taken out, so that no filter rings on them. */
  readonly flat: Float64Array
  /** What was taken out. */
  readonly stairs: Float64Array
  /** The usual beat's length in samples. */
  readonly period: number
  /** From one step to the next, in samples. */
  readonly spacing: number
  /** The usual step, in mmHg. */
  readonly height: number
  /** The falls are steeper than any pulse's. Otherwise they may be strong pulses on an even ramp. */
  readonly isSure: boolean
}

interface Fall extends Span {
  /** How far it goes below the lowest pressure before it. A pulse's fall only returns there. */
  readonly depth: number
}

interface Deflation {
  readonly pressure: Float64Array
  readonly slopes: Float64Array
  readonly near: number
  readonly far: number
}

const MIN_STEPS = 4
// In mmHg: of any step, which a rising pulse may partly hide, and of the usual one.
const MIN_DEPTH = 1.5
const MIN_HEIGHT = 2.5
/** A fall that ends below this has emptied the cuff. */
const EMPTY = 6
/** In mmHg/s: slower than this is a leak or creep. */
const SLOW = 4
const FLOOR_MEMORY = 2 * CURVE_RATE
const SLOW_VALVE = 0.22 * CURVE_RATE
const LONGEST_FALL = 1.2 * CURVE_RATE
/** In samples: what the smoothing spreads beyond the steep part of a step. */
const MARGIN = 2

const slopesOf = (values: Float64Array): Float64Array =>
  values.map((value, at) => (value - values[Math.max(0, at - 1)]) * CURVE_RATE)

const depthOf = (falls: readonly Fall[]): number => falls.reduce((sum, { depth }) => sum + depth, 0)

/** Each run that falls faster than `rate` to a new low, cut down to its steep part. Runs within `open` samples are one. */
function fallsOf(pressure: Float64Array, slopes: Float64Array, rate: number, open = 0): Fall[] {
  const falls: Fall[] = []
  for (let at = 1; at < slopes.length; at++) {
    if (!(slopes[at] <= -rate)) continue
    let from = at
    while (slopes[at] <= -rate) at++
    let to = at
    const floor = Math.min(...pressure.subarray(Math.max(0, from - FLOOR_MEMORY), from))
    const depth = floor - pressure[to - 1]
    if (depth < MIN_DEPTH / 3) continue
    const steep = 0.3 * slopes.subarray(from, to).reduce((low, slope) => Math.min(low, slope))
    while (slopes[from] > steep) from++
    while (slopes[to - 1] > steep) to--
    // A pulse that rises while the valve is open breaks one fall in two.
    const before = falls.at(-1)
    if (before && (from - before.to < 0.08 * CURVE_RATE || from < before.from + open))
      falls[falls.length - 1] = { from: before.from, to, depth: before.depth + depth }
    else falls.push({ from, to, depth })
  }
  return falls.filter(({ depth }) => depth >= MIN_DEPTH)
}

/** A slow valve is outrun by an upstroke, which hides that part of the step. It lies on the side that rises more. */
function widened(fall: Fall, open: number, slopes: Float64Array): Fall {
  const hidden = open - (fall.to - fall.from)
  if (hidden <= MARGIN) return fall
  const riseFrom = (at: number): number => Math.max(...slopes.subarray(Math.max(0, at), at + hidden))
  return riseFrom(fall.from - hidden) > riseFrom(fall.to)
    ? { ...fall, from: Math.max(0, fall.from - hidden) }
    : { ...fall, to: Math.min(slopes.length, fall.to + hidden) }
}

/** The third of the spans in which the pulses are smallest, so that the valve's own trace shows. */
function quietest(spans: readonly Span[], slopes: Float64Array): Span[] {
  const unrest = ({ from, to }: Span): number =>
    slopes.subarray(from, to).reduce((sum, slope) => sum + Math.abs(slope), 0) / (to - from)
  return spans.toSorted((one, other) => unrest(one) - unrest(other)).slice(0, Math.max(3, spans.length / 3))
}

/** How long the pressure goes on falling, or swings, after the steep part of a step. */
function settlingOf(quiet: readonly Span[], slopes: Float64Array, longest: number): number {
  let settled = 0
  for (let after = 0; after < Math.min(longest, settled + 0.08 * CURVE_RATE); after++)
    if (Math.abs(median(quiet.map(({ from }) => slopes[from + after] ?? 0))) > 1.5 * SLOW) settled = after + 1
  return settled
}

/** The drift of the pressure in the first beat of a plateau. Taking away the next beat cancels the pulse. */
function creepOf(quiet: readonly Span[], pressure: Float64Array, period: number): number[] {
  const length = Math.min(period, Math.floor(median(quiet.map(({ from, to }) => to - from))) - period)
  const excess = Array.from({ length }, (_, after) =>
    median(
      quiet.flatMap(({ from, to }) =>
        from + after + period < to ? pressure[from + after] - pressure[from + after + period] : [],
      ),
    ),
  )
  return excess.map((value) => value - excess[length - 1])
}

/** On an even ramp, strong pulses make falls too, but none that is steeper than the rise before it. */
function areSteep(falls: readonly Fall[], slopes: Float64Array): boolean {
  const steepness = falls.slice(1).map(({ to }, at) => {
    const round = slopes.subarray(falls[at].to, to)
    const [ramp, sorted] = [meanOf(round), round.toSorted()]
    return (ramp - sorted[0]) / (sorted[sorted.length - 1] - ramp)
  })
  return median(steepness) > 1.5
}

function masked(slopes: Float64Array, plateaus: readonly Span[]): Float64Array {
  const kept = new Float64Array(plateaus[plateaus.length - 1].to).fill(NaN)
  for (const { from, to } of plateaus) kept.set(slopes.subarray(from, to), from)
  return kept
}

function flatten(pressure: Float64Array, plateaus: readonly Span[], creep: readonly number[]): Float64Array {
  const flat = new Float64Array(plateaus[plateaus.length - 1].to)
  let level = 0
  for (const { from, to } of plateaus) {
    const settled = (at: number): number => pressure[at] - (from > plateaus[0].from ? (creep[at - from] ?? 0) : 0)
    for (let at = from; at < to; at++) flat[at] = level + settled(at) - settled(from)
    level = flat[to - 1]
    flat.fill(level, to)
  }
  return flat
}

function periodOn(plateaus: readonly Span[], pressure: Float64Array, slopes: Float64Array, spacing: number): number {
  const quiet = quietest(plateaus, slopes)
  const drift = median(quiet.map(({ from, to }) => meanOf(slopes.subarray(from, to))))
  const rises = slopesOf(movingAverage(flatten(pressure, plateaus, []), 7)).map((slope) => slope - drift)
  const period = periodOf(masked(rises, plateaus))
  /** How much a plateau differs from itself `lag` later, as a share of its pulse. */
  const misfitAt = (lag: number): number =>
    median(
      plateaus.flatMap((plateau) => {
        const level = pressure.slice(plateau.from, plateau.to).map((value, at) => value - (drift * at) / CURVE_RATE)
        if (quiet.includes(plateau) || level.length <= lag) return []
        const [changes, sorted] = [level.slice(lag).map((value, at) => Math.abs(value - level[at])), level.toSorted()]
        return meanOf(changes) / (sorted[sorted.length - 1] - sorted[0])
      }),
    )
  // A step of just two beats can hide every other upstroke. What is left of that beat still matches the next.
  const half = Math.round(spacing / 2)
  return misfitAt(half) < 0.25 && !(misfitAt(period) < Math.max(0.25, 2 * misfitAt(half))) ? half : period
}

/** How long a slow valve is open, from the first falls, where pulses have faded. Null if they are not such a valve's. */
function openTimeOf(falls: readonly Fall[], { pressure, slopes, near }: Deflation): number | null {
  const first = falls.slice(0, MIN_STEPS)
  const open = Math.round(median(first.map(({ from, to }) => to - from)))
  if (first.length < MIN_STEPS || open < SLOW_VALVE || open > LONGEST_FALL) return null
  const fallen = Math.max(pressure[near], pressure[first[0].from]) - pressure[first[MIN_STEPS - 1].to - 1]
  // An even ramp goes on falling between the pulses' falls, so they cannot make most of it in a small part of the time.
  const isBrief = open < (0.3 * (first[MIN_STEPS - 1].from - first[0].from)) / (MIN_STEPS - 1)
  return depthOf(first) > 0.65 * fallen && (isBrief || areSteep(first, slopes)) ? open : null
}

/** The ways to read a deflation as steps, the likeliest first. It leaves its top at `near` and ends at `far`. */
export function findStaircases(values: Float64Array, near: number, far: number): Staircase[] {
  // Short averages do not ring, and so keep a step as brief as it is.
  const pressure = movingAverage(movingAverage(movingAverage(values, 3), 3), 3)
  const slopes = slopesOf(pressure)
  const deflation = { pressure, slopes, near, far }
  const rate = Math.max(SLOW, (1.2 * CURVE_RATE * (pressure[near] - pressure[far])) / (far - near))
  const falls = fallsOf(pressure, slopes, rate)
  const open = openTimeOf(falls, deflation)
  const mended = open === null ? [] : fallsOf(pressure, slopes, rate, open).map((fall) => widened(fall, open, slopes))
  return [staircaseOf(falls, deflation, false), staircaseOf(mended, deflation, true)].filter((one) => one !== null)
}

function staircaseOf(falls: readonly Fall[], deflation: Deflation, isSlowValve: boolean): Staircase | null {
  const { pressure, slopes, near, far } = deflation
  const height = median(falls.map(({ depth }) => depth))
  const isStep = ({ from, to, depth }: Fall): boolean =>
    to - from < LONGEST_FALL && depth < 2 * height + 4 && pressure[to - 1] > EMPTY
  const steps = falls.slice(0, falls.findLastIndex(isStep) + 1)
  if (steps.length < MIN_STEPS) return null

  const [first, last] = [steps[0], steps[steps.length - 1]]
  const spacing = median(steps.slice(1).map(({ from }, at) => from - steps[at].from))
  const share = depthOf(steps.filter(isStep)) / (pressure[Math.min(near, first.from)] - pressure[last.to - 1])
  // Pulses fade towards the top, so deep falls that make most of the ramp from there on are the valve's.
  const isWhole = share > 0.65 && height > MIN_HEIGHT && pressure[first.from] > pressure[near] - MIN_DEPTH
  const isSteep = share > 0.45 && areSteep(steps, slopes)
  const isValve = isSlowValve || isSteep || (isWhole && isStep(first))
  if (!isValve || last.to - first.from < 0.5 * (far - near)) return null

  const end = Math.min(falls.at(steps.length)?.from ?? pressure.length, Math.round(last.to + 1.5 * spacing))
  const shut = steps.map(({ to }, at) => ({ from: to, to: (steps.at(at + 1)?.from ?? end) - MARGIN }))
  const isLong = ({ from, to }: Span): boolean => to - from > 0.1 * CURVE_RATE
  const settling = MARGIN + settlingOf(quietest(shut.filter(isLong), slopes), slopes, 0.25 * spacing)
  const settled = shut.map(({ from, to }) => ({ from: from + settling, to })).filter(isLong)
  if (settled.length < MIN_STEPS) return null
  const held = { from: Math.max(0, Math.round(first.from - 1.5 * spacing)), to: first.from - MARGIN }
  const plateaus = [held, ...settled].filter(isLong)

  const period = periodOn(plateaus, pressure, slopes, spacing)
  const flat = flatten(pressure, plateaus, creepOf(quietest(settled, slopes), pressure, period))
  const isSure = isSteep || areSteep(steps.slice(0, MIN_STEPS), slopes)
  return { plateaus, flat, stairs: flat.map((value, at) => pressure[at] - value), period, spacing, height, isSure }
}
