import { median } from '../../../util/averages'
import { clamp } from '../../../util/clamp'
import { type Beat, NOISE_BEAT, type Pulses, usualReachOf } from './beats'
import { CURVE_RATE } from './cuff-curve'
import { around } from './smoothing'

const MAX_SLOPE = 20
// A beat is compared with those that are near it in time, and in pressure too where beats are few.
const NEAR_SECONDS = 3
const NEAR_MMHG = 20

/** The beats that movement or the valve has spoilt: far larger than their neighbours, sunken, or on a leap of the ramp. */
export function artefactsOf(beats: readonly Beat[], period: number): Beat[] {
  if (beats.length === 0) return []
  const apart = Math.abs(beats[0].pressure - beats[beats.length - 1].pressure) / beats.length
  const reach = Math.round(clamp(NEAR_MMHG / (apart || 1), 2, Math.max(3, (NEAR_SECONDS * CURVE_RATE) / period)))
  const usual = beats.map((_, at) => {
    const near = around(beats, at, 2 * reach + 1)
    return { amplitude: median(near.map((beat) => beat.amplitude)), slope: median(near.map((beat) => beat.slope)) }
  })
  const spoilt = beats.map(
    ({ amplitude, dip, slope }, at) =>
      amplitude > 2 * usual[at].amplitude + 0.1 ||
      dip > 0.5 * usual[at].amplitude + 1 ||
      Math.abs(slope - usual[at].slope) > Math.max(4, Math.abs(usual[at].slope)) ||
      Math.abs(slope) > MAX_SLOPE,
  )
  // Where beats are few, one on a flank differs from the usual. It then goes on as the two on its calm side do.
  const followsFlank = (at: number): boolean =>
    [-1, 1].some((way) => {
      const [near, far] = [at + way, at + 2 * way]
      if (spoilt[near] !== false || spoilt[far] !== false) return false
      return Math.abs((beats[at].amplitude * beats[far].amplitude) / beats[near].amplitude ** 2 - 1) < 0.2
    })
  // A jolt fades into the beats beside it, so less is needed to leave those out.
  const isTouched = ({ amplitude, slope, foot, end }: Beat, at: number): boolean =>
    (Math.abs(amplitude - usual[at].amplitude) > 0.3 * usual[at].amplitude && !followsFlank(at)) ||
    (Math.abs(slope - usual[at].slope) * (end - foot)) / CURVE_RATE > 0.5 * usual[at].amplitude
  const adjoins = (at: number, other: number): boolean =>
    spoilt[other] && Math.abs(beats[at].upstroke - beats[other].upstroke) < 1.6 * period
  return beats.filter((beat, at) => spoilt[at] || ((adjoins(at, at - 1) || adjoins(at, at + 1)) && isTouched(beat, at)))
}

/** Each beat that comes early and is small, and the large one after the pause that makes up for it. */
export function prematureOf(beats: readonly Beat[], { period, noise }: Pulses): Beat[] {
  return beats.slice(1, -1).flatMap((beat, at) => {
    const [before, after] = [beats[at], beats[at + 2]]
    const [early, both] = [beat, after].map(({ upstroke }) => (upstroke - before.upstroke) / period)
    const isSmall = beat.amplitude < 0.75 * after.amplitude && beat.amplitude < before.amplitude
    // Noise shifts a faint beat too, and a step can leave a trace of one in any place.
    const isClear = before.amplitude > 3 * NOISE_BEAT * noise && beat.amplitude > 0.3 * before.amplitude
    return early < 0.8 && Math.abs(both - 2) < 0.15 && isSmall && isClear ? [beat, after] : []
  })
}

/** The beats whose rise may run into a step, so that only a part of it is seen. */
export function cutBySteps(beats: readonly Beat[]): Beat[] {
  const usual = usualReachOf(beats)
  return beats.filter(
    ({ plateau, foot, upstroke, crest }) =>
      plateau &&
      ((foot <= plateau.from && upstroke - foot < usual.foot) ||
        (crest >= plateau.to - 2 && crest - upstroke < usual.crest + 1)),
  )
}

/** The small rises at the ends of a plateau: what is left of a beat whose upstroke a step has hidden. */
export function remnantsOf(beats: readonly Beat[]): Beat[] {
  return beats.filter((beat) => {
    const mates = beats.filter((other) => other !== beat && beat.plateau && other.plateau === beat.plateau)
    const isAtEnd = mates.every(({ foot }) => foot > beat.foot) || mates.every(({ foot }) => foot < beat.foot)
    return isAtEnd && beat.amplitude < 0.55 * median(mates.map(({ amplitude }) => amplitude))
  })
}
