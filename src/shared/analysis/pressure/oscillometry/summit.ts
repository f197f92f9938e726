import type { EnvelopePoint } from './envelope'

export interface Summit {
  readonly pressure: number
  readonly height: number
}

const GRID_MMHG = 0.5
/** From a pointed top to a round one. */
const POWERS = [1, 1.5, 2]
/** The top's pressure and height, and the steepness of each flank. */
const UNKNOWNS = 4
/** As a share of the height. An arm's beats scatter more than this, and a simulator's less. */
const MAX_SCATTER = 0.025
/** A pointed top lies above every beat, so it has to fit better than a round one by this much. */
const POINTED_COST = 0.015

/** Fits a flank on either side of `centre` by least squares. `misfit` is the sum of the squares that are left. */
function fitOf(points: readonly EnvelopePoint[], centre: number, power: number) {
  const flanks = [-1, 1].map(() => ({ x: 0, xx: 0, xy: 0 }))
  let [count, y, yy] = [points.length, 0, 0]
  for (const { pressure, level } of points) {
    // A round top is a bell, which is a parabola in the logarithm.
    const [distance, height] = [Math.abs(pressure - centre) ** power, power === 2 ? Math.log(level) : level]
    const flank = flanks[pressure < centre ? 0 : 1]
    flank.x += distance
    flank.xx += distance ** 2
    flank.xy += distance * height
    y += height
    yy += height ** 2
  }
  for (const { x, xx, xy } of flanks) {
    count -= (x * x) / xx
    y -= (x * xy) / xx
    yy -= (xy * xy) / xx
  }
  const [height, misfit] = [power === 2 ? Math.exp(y / count) : y / count, yy - (y * y) / count]
  return { pressure: centre, height, misfit: power === 2 ? misfit * (0.8 * height) ** 2 : misfit }
}

/** The top of the parabola through a point and its two neighbours. */
function vertexOf(envelope: readonly EnvelopePoint[], top: number): number {
  const { pressure, height } = envelope[top]
  if (top === 0 || top === envelope.length - 1) return pressure
  const [below, above] = [envelope[top - 1], envelope[top + 1]]
  const [rise, fall] = [below, above].map((point) => (height - point.height) / Math.abs(pressure - point.pressure))
  const share = rise > 0 && fall > 0 ? rise / (rise + fall) : 0.5
  return (below.pressure + pressure + share * (above.pressure - below.pressure)) / 2
}

/**
 * The top of the envelope, which may lie between two steps and which smoothing blunts. Where the flanks are regular
 * they place it better than the highest point does.
 */
export function summitOf(envelope: readonly EnvelopePoint[], top: number): Summit {
  const { height } = envelope[top]
  const reach = (share: number, way: 1 | -1): number => {
    let at = top
    while (envelope[at].height > share * height && envelope[at + way]) at += way
    return at
  }
  const points = envelope.slice(reach(0.65, -1), reach(0.55, 1) + 1)
  let best = {
    pressure: vertexOf(envelope, top),
    height,
    misfit: (MAX_SCATTER * height) ** 2 * (points.length - UNKNOWNS),
  }
  if (points.length <= UNKNOWNS) return best
  const highest = envelope[reach(0.93, 1)].pressure
  for (let centre = envelope[reach(0.93, -1)].pressure + GRID_MMHG; centre < highest; centre += GRID_MMHG) {
    for (const power of POWERS) {
      const fit = fitOf(points, centre, power)
      if (power < 2) fit.misfit += (POINTED_COST * height) ** 2 * (points.length - UNKNOWNS)
      if (fit.misfit < best.misfit && Math.abs(fit.height / height - 1) < 0.2) best = fit
    }
  }
  return best
}
