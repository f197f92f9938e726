import { expect, it } from 'vitest'
import { findHolds } from '@shared/analysis/pressure/calibration/holds/find-holds'
import { readingAt, stillStands } from '@shared/analysis/pressure/calibration/holds/sensor-reading'
import { StandingPoints } from '@shared/analysis/pressure/calibration/holds/standing-points'
import { Signal, Trace } from '@shared/analysis/pressure/calibration/holds/trace'
import { Random } from '@shared/util/random'
import { countsAt } from '../../../support/manifold'

const STEP = 0.05
const PRESSURES = [0, 75, 225, 300, 150, 0]

/** A leaking manifold that is pumped on at each new point. Gives each point as it was announced, and the last state. */
function pumpAtEachChime(damping: number) {
  const [gauge, sensor, random] = [new Trace(), new Trace(), new Random(5)]
  const options = { live: true, memory: new Map(), standing: new StandingPoints() }
  const chimed = []
  let [pressure, shown, isPumping, holds] = [0, 0, false, null]
  for (let row = 0; chimed.length < PRESSURES.length && row < 300 / STEP; row++) {
    const distance = PRESSURES[chimed.length] - pressure
    isPumping &&= Math.abs(distance) > 1e-6
    pressure += isPumping ? Math.sign(distance) * Math.min(Math.abs(distance), 45 * STEP) : (-pressure * STEP) / 4000
    shown += (pressure - shown) * (1 - Math.exp(-STEP / damping))
    sensor.add([row * STEP], Float64Array.of(countsAt(pressure, { noise: 0.15 }, random)))
    if (row % 10 === 0)
      gauge.add([row * STEP + 0.3], Float64Array.of(Number((shown + 0.03 * random.gaussian()).toFixed(1))))
    if (row % 20 !== 0) continue
    holds = findHolds(gauge, [{ trace: sensor }], options)
    if (holds.taken.length === chimed.length) continue
    chimed.push({ pressure, reading: holds.taken.at(-1).readings[0] })
    isPumping = true
  }
  return { chimed, holds }
}

it.each([0.5, 2, 4])('announces true points that then stand, with a gauge damped by %d s', (damping) => {
  const { chimed, holds } = pumpAtEachChime(damping)
  expect([holds.taken.length, holds.withdrawn]).toEqual([PRESSURES.length, []])
  // The zero is judged once more when the sensor's scale is known.
  expect(holds.taken.slice(1).map(({ readings }) => readings[0])).toEqual(chimed.slice(1).map(({ reading }) => reading))
  for (const { pressure, reading } of chimed) {
    expect(Math.abs(reading.raw / 1000 - 20 - reading.reference)).toBeLessThan(0.25)
    expect(Math.abs(reading.reference - pressure)).toBeLessThan(1)
  }
})

it('keeps a point when the lag is found a bin longer, and not when it is a second longer', () => {
  const leapingAt = (leap: number) => {
    const trace = new Trace()
    for (let bin = 0; bin < 30; bin++) trace.add([bin / 4], Float64Array.of(bin < leap ? 0 : 150))
    return new Signal(trace)
  }
  const [gauge, signal] = [leapingAt(12), leapingAt(10)]
  const late = (lag: number) => ({ signal, response: { lag, scale: 1, damping: 0, shortfall: [] } })
  const known = readingAt(gauge, late(2), { start: 12, ends: [20] })
  expect(known).toMatchObject({ reference: 150, raw: 150 })
  expect([3, 6].map((lag) => stillStands(known, 'unsteady', gauge, late(lag)))).toEqual([true, false])
})
