import { Random } from '@shared/util/random'

export interface Pumping {
  /** Seconds at each pressure, and mmHg/s between them. */
  hold?: number
  rate?: number
  /** mmHg/s lost at 300 mmHg. */
  sag?: number
  overshoot?: number
}

/** The true pressure of a manifold that is pumped from one hold to the next. A hold may have its own seconds. */
export function pumped(holds: (number | number[])[], { hold = 6, rate = 40, sag = 0, overshoot = 0 }: Pumping = {}) {
  const knots = [[0, [holds[0]].flat()[0]]]
  const goTo = (pressure: number, seconds?: number) => {
    const [time, from] = knots.at(-1)
    knots.push([time + (seconds ?? Math.abs(pressure - from) / rate + 1e-6), pressure])
  }
  for (const [pressure, seconds = hold] of holds.map((one) => [one].flat())) {
    if (overshoot && pressure > knots.at(-1)[1]) {
      goTo(pressure + overshoot)
      goTo(pressure + overshoot, 1)
    }
    goTo(pressure)
    goTo(pressure * (1 - (sag * seconds) / 300), seconds)
  }
  function at(time: number) {
    const next = knots.findIndex(([knot]) => knot > time)
    if (next <= 0) return knots.at(next)[1]
    const [[t0, p0], [t1, p1]] = [knots[next - 1], knots[next]]
    return p0 + ((p1 - p0) * (time - t0)) / (t1 - t0)
  }
  return { at, seconds: knots.at(-1)[0] }
}

/** A sensor of 1,000 counts per mmHg and 20,000 at zero, so with a gain of 0.001 and an offset of -20. */
export function countsAt(pressure: number, { bow = 0, noise = 0.05 } = {}, random = new Random(1)) {
  const share = pressure / 300
  return Math.round(20_000 + 1000 * (pressure + 4 * bow * share * (1 - share) + noise * random.gaussian()))
}

export interface Gauge {
  heading?: string
  /** mmHg per unit. */
  per?: number
  decimals?: number
  period?: number
  lag?: number
  /** The time constant of its filter. */
  smoothing?: number
  noise?: number
  /** The table repeats its last reading, in place of empty cells. */
  repeats?: boolean
  /** The end of its range. */
  top?: number
  frozen?: number[]
  unplugged?: number[]
}

type Sensor = (pressure: number, time: number, random: Random) => number | string
const good: Sensor = (pressure, _, random) => countsAt(pressure, {}, random)

/** A table at 20 rows a second, with a column for each sensor and one for the gauge. */
export function manifoldTable(
  profile: ReturnType<typeof pumped>,
  gauge: Gauge = {},
  sensors: Record<string, Sensor> = { raw: good },
  seed = 7,
) {
  const { heading = 'ref (mmHg)', per = 1, decimals = 1, period = 0.5, lag = 0, smoothing = 0, noise = 0 } = gauge
  const random = new Random(seed)
  const rows = [['time (s)', ...Object.keys(sensors), heading].join()]
  let [filtered, shown] = [profile.at(0), '']
  for (let row = 0; row < 20 * (profile.seconds + lag); row++) {
    const time = row / 20
    const during = (span?: number[]) => span && time >= span[0] && time < span[1]
    filtered += (profile.at(time - lag) - filtered) * (1 - Math.exp(-0.05 / smoothing))
    const isDue = row % Math.round(20 * period) === 0
    if (isDue && !during(gauge.frozen))
      shown = (Math.min(gauge.top ?? Infinity, filtered + noise * random.gaussian()) / per).toFixed(decimals)
    const cell = (isDue || gauge.repeats) && !during(gauge.unplugged) ? shown : ''
    rows.push([time, ...Object.values(sensors).map((sensor) => sensor(profile.at(time), time, random)), cell].join())
  }
  return rows.join('\n') + '\n'
}
