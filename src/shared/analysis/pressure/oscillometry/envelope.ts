import { median } from '../../../util/averages'
import type { Beat } from './beats'

export interface EnvelopePoint {
  readonly beat: Beat
  /** The median of the beat's amplitude and its two neighbours'. */
  readonly level: number
  readonly height: number
}

// Wide enough to even out breathing, and narrow beside the envelope itself.
const SMOOTHING_MMHG = 4
const NEIGHBOURS = 3
const HUMP_MMHG = 15
const MAX_SLOPE = 20

const bell = (distance: number, width: number): number => Math.exp(-0.5 * (distance / width) ** 2)

/** The `count` items around `at`, moved inwards at the ends. */
function around<Item>(items: readonly Item[], at: number, count: number): Item[] {
  const from = Math.max(0, Math.min(at - (count >> 1), items.length - count))
  return items.slice(from, from + count)
}

/** An artefact from movement or the valve: far larger than its neighbours, or on a step in the ramp. */
export function isArtefact(beats: readonly Beat[], at: number): boolean {
  const near = around(beats, at, 2 * NEIGHBOURS + 1)
  const amplitude = median(near.map((beat) => beat.amplitude))
  const slope = median(near.map((beat) => beat.slope))
  const beat = beats[at]
  return (
    beat.amplitude > 2 * amplitude + 0.1 ||
    Math.abs(beat.slope - slope) > Math.max(4, Math.abs(slope)) ||
    Math.abs(beat.slope) > MAX_SLOPE
  )
}

/** The smoothed amplitudes, in order of rising pressure. `beats` are in order of time. */
export function envelopeOf(beats: readonly Beat[]): EnvelopePoint[] {
  const levels = beats.map((_, at) => median(around(beats, at, 3).map(({ amplitude }) => amplitude)))
  return beats
    .map((beat, at) => {
      let [sum, weights] = [0, 0]
      beats.forEach(({ pressure }, other) => {
        const weight = bell(pressure - beat.pressure, SMOOTHING_MMHG)
        sum += weight * levels[other]
        weights += weight
      })
      return { beat, level: levels[at], height: sum / weights }
    })
    .sort((one, other) => one.beat.pressure - other.beat.pressure)
}

/** The top of the broadest hump. A burst of ripple or movement may be taller, but covers less pressure. */
export function peakOf(envelope: readonly EnvelopePoint[]): number {
  const pressures = envelope.map(({ beat }) => beat.pressure)
  const widths = pressures.map((own, at) =>
    Math.min(HUMP_MMHG, (pressures[at + 1] ?? own) - (pressures[at - 1] ?? own)),
  )
  const areas = pressures.map((centre) =>
    envelope.reduce((area, { height }, at) => area + height * widths[at] * bell(pressures[at] - centre, HUMP_MMHG), 0),
  )
  let top = areas.indexOf(Math.max(...areas))
  const floor = 0.8 * envelope[top].height
  for (const way of [1, -1]) {
    for (let at = top; envelope[at]?.height > floor; at += way) if (envelope[at].height > envelope[top].height) top = at
  }
  return top
}

/** How far the envelope climbs again, once it has fallen from its peak. */
export function secondRiseOf(envelope: readonly EnvelopePoint[], peak: number): number {
  let rise = 0
  for (const way of [1, -1]) {
    for (let at = peak, valley = Infinity; at >= 0 && at < envelope.length; at += way) {
      valley = Math.min(valley, envelope[at].height)
      rise = Math.max(rise, envelope[at].height - valley)
    }
  }
  return rise
}

export interface Crossing {
  readonly pressure: number
  /** The first point under the threshold. */
  readonly index: number
  /** The distance in mmHg between the beats on either side. */
  readonly step: number
}

/** Where the envelope first falls to `threshold`, going from its peak up (1) or down (-1) in pressure. */
export function crossingOf(
  envelope: readonly EnvelopePoint[],
  peak: number,
  way: 1 | -1,
  threshold: number,
): Crossing | null {
  for (let index = peak + way; index >= 0 && index < envelope.length; index += way) {
    const [inner, outer] = [envelope[index - way], envelope[index]]
    if (outer.height > threshold) continue
    const step = outer.beat.pressure - inner.beat.pressure
    const share = (inner.height - threshold) / (inner.height - outer.height) || 0
    return { pressure: inner.beat.pressure + share * step, index, step: Math.abs(step) }
  }
  return null
}
