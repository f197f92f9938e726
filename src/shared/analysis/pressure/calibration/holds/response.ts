import { meanOf } from '../../../../util/averages'
import { tryFitLine, valueOn } from '../../../linear-fit'
import { type Motion, type Move, type Response, withDamping } from './damping'
import { gaugeSlack, MAX_SAG } from './plateaus'
import { binsIn, noiseBehind, type Signal } from './trace'

/** In seconds: how far the gauge may be ahead of a sensor, and behind it. */
export const LAGS = [-2, 6] as const
const MOVE_SECONDS = 2
const REST_SECONDS = 3
const MOST_MOVES = 400
/** In mmHg: a gauge that has covered this much shows whether a sensor follows. */
export const PROVING_SPAN = 20
const LEAST_STEPS = 4
const NEAR_BEST = 0.98

export function motionOf(gauge: Signal): Motion {
  const { filled, period } = gauge
  const stride = Math.ceil(binsIn(MOVE_SECONDS) / period)
  const least = MAX_SAG * MOVE_SECONDS + 1.5 * gaugeSlack(gauge)
  const spans = filled
    .slice(stride)
    .map((to, at) => ({ from: filled[at], to, change: gauge.at(to) - gauge.at(filled[at]) }))
  const [moves, rests]: Move[][] = [[], []]
  for (const span of spans) {
    if (Math.abs(span.change) > least) moves.push(span)
    else if (span.to - (moves.at(-1)?.to ?? -Infinity) <= binsIn(REST_SECONDS)) rests.push(span)
  }
  const every = Math.ceil(moves.length / MOST_MOVES)
  const isKept = (_: Move, at: number): boolean => at % every === 0
  return { moves: moves.filter(isKept), rests: rests.filter(isKept), least }
}

/** The lag is that at which the changes of both agree best. Null for a sensor that has not moved with the gauge. */
export function responseOf(sensor: Signal, motion: Motion, mayLag: boolean): Response | null {
  if (sensor.max - sensor.min < LEAST_STEPS * sensor.resolution) return null
  const [first, last] = mayLag ? LAGS.map(binsIn) : [0, 0]
  const tried = Array.from({ length: last - first + 1 }, (_, at) => {
    const lag = first + at
    let [product, gaugeWay, sensorWay] = [0, 0, 0]
    for (const { from, to, change } of motion.moves) {
      const own = sensor.near(to - lag) - sensor.near(from - lag)
      if (Number.isNaN(own)) continue
      product += change * own
      gaugeWay += Math.abs(change)
      sensorWay += own * Math.sign(change)
    }
    return { lag, score: Math.abs(product), scale: gaugeWay / sensorWay }
  })
  const best = tried.reduce((one, other) => (other.score > one.score ? other : one))
  if (best.score === 0 || !Number.isFinite(best.scale)) return null
  const lag = meanOf(tried.filter(({ score }) => score >= NEAR_BEST * best.score).map(({ lag }) => lag))
  const plain = { lag: Math.round(lag), scale: best.scale, damping: 0, shortfall: [] }
  return mayLag ? withDamping(plain, sensor, motion, first) : plain
}

/** The sensor sent no samples during most of the gauge's moves, and too few to show whether it follows. */
export function missedTheMoves(gauge: Signal, sensor: Signal, moves: readonly Move[]): boolean {
  const seen = moves.filter(({ from, to }) => !Number.isNaN(sensor.near(from) + sensor.near(to)))
  const pressures = seen.flatMap(({ from, to }) => [gauge.at(from), gauge.at(to)])
  return seen.length < moves.length / 2 && Math.max(...pressures) - Math.min(...pressures) < PROVING_SPAN
}

// In mmHg. Less is the rounding of a signal that has no noise.
const LEAST_NOISE = 0.001
const SHARED_NOISE = 0.25

/**
 * Whether the gauge is the sensor itself, scaled. It is `certain` if the two have the same noise, which no two
 * instruments do, and `likely` if they never differ by more than the gauge's rounding.
 */
export function copyVerdict(gauge: Signal, sensor: Signal): 'certain' | 'likely' | null {
  const every = Math.ceil(gauge.filled.length / (4 * MOST_MOVES))
  const pairs = gauge.filled
    .filter((bin, at) => at % every === 0 && !Number.isNaN(sensor.at(bin)))
    .map((bin) => ({ reference: gauge.at(bin), raw: sensor.at(bin) }))
  const line = tryFitLine(pairs)
  if (!line) return null
  const apart = Math.max(...pairs.map(({ raw, reference }) => Math.abs(valueOn(line, raw) - reference)))
  const noise = sensor.jitter * Math.abs(line.gain)
  if (noise < LEAST_NOISE || apart > Math.max(gauge.resolution, noise)) return null
  const unshared = noiseBehind(gauge.bends((bin) => gauge.at(bin) - valueOn(line, sensor.at(bin))))
  if (unshared < SHARED_NOISE * noise) return 'certain'
  return gauge.flickers && apart <= 0.6 * gauge.resolution ? 'likely' : null
}
