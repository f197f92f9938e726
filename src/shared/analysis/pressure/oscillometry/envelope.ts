import { meanOf, median } from '../../../util/averages'
import { clamp } from '../../../util/clamp'
import type { Beat } from './beats'
import { around, bell } from './smoothing'

/** One beat of an even ramp, or the beats of one plateau. */
export interface EnvelopePoint {
  readonly beats: readonly Beat[]
  readonly pressure: number
  /** The amplitude, held to what its two neighbours make likely. */
  readonly level: number
  readonly height: number
}

// Wide enough to even out breathing, and narrow beside the envelope itself.
const SMOOTHING_MMHG = 4
const HUMP_MMHG = 25
const WIDEST_BEAT_MMHG = 15
/** A pump shakes a nearly empty cuff most, and no mean pressure lies there. */
const LOWEST_PEAK_MMHG = 32
/** Points that lie further apart than this may truly stand above both neighbours, by a share for each mmHg more. */
const CLOSE_MMHG = 3
const STEEPEST = 0.04

function groupsOf(beats: readonly Beat[]): Beat[][] {
  const groups: Beat[][] = []
  beats.forEach((beat, at) => {
    const before = beats[at - 1]
    // A step that a jolt hid leaves two levels on one plateau.
    const isLevel = beat.plateau && beat.plateau === before?.plateau && before.pressure - beat.pressure < CLOSE_MMHG
    if (isLevel) groups[groups.length - 1].push(beat)
    else groups.push([beat])
  })
  return groups
}

/** The smoothed amplitudes, in order of rising pressure. `beats` are in order of time. */
export function envelopeOf(beats: readonly Beat[]): EnvelopePoint[] {
  const points = groupsOf(beats).map((group) => ({
    beats: group,
    pressure: meanOf(group.map(({ pressure }) => pressure)),
    amplitude: median(group.map(({ amplitude }) => amplitude)),
  }))
  const levels = points.map(({ amplitude }, at) => {
    const near = around(points, at, 3)
    const middle = median(near.map((point) => point.amplitude))
    const apart = Math.abs(near[0].pressure - near[near.length - 1].pressure) / 2
    const leeway = middle * STEEPEST * Math.max(0, apart - CLOSE_MMHG)
    // The last point has no neighbour to show that the envelope goes on falling.
    const isEnd = at === 0 || at === points.length - 1
    return clamp(amplitude, isEnd ? middle - 2 * leeway : middle, middle + leeway)
  })
  return points
    .map(({ beats, pressure }, at) => {
      let [sum, weights] = [0, 0]
      points.forEach((point, other) => {
        const weight = bell(point.pressure - pressure, SMOOTHING_MMHG)
        sum += weight * levels[other]
        weights += weight
      })
      return { beats, pressure, level: levels[at], height: sum / weights }
    })
    .sort((one, other) => one.pressure - other.pressure)
}

/** The top of the broadest hump. A burst of ripple or movement may be taller, but covers less pressure. */
export function peakOf(envelope: readonly EnvelopePoint[]): number {
  const pressures = envelope.map(({ pressure }) => pressure)
  const widths = pressures.map((own, at) =>
    own < LOWEST_PEAK_MMHG ? 0 : Math.min(WIDEST_BEAT_MMHG, (pressures[at + 1] ?? own) - (pressures[at - 1] ?? own)),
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
    const step = outer.pressure - inner.pressure
    const share = clamp((inner.height - threshold) / (inner.height - outer.height) || 0, 0, 1)
    return { pressure: inner.pressure + share * step, index }
  }
  return null
}
