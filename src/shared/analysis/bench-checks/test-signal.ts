import { meanOf } from '../../util/averages'
import { testSignalMillivolts } from '../../protocols/ads1292r/registers/meaning'
import { judged, type Outcome, presentIn, type CheckedSignal, within } from './result'

const AMPLITUDE_TOLERANCE = 0.02
// The datasheet says 1 Hz, and a real chip gives 0.977 Hz.
const FREQUENCY_TOLERANCE = 0.05
// The filter settles in three samples, and lost ones may hide an edge's start.
const EDGE_SECONDS = 0.04
const MIN_EDGES = 4

export interface SquareWave {
  /** Half the distance between the levels. */
  readonly amplitude: number
  readonly frequency: number
}

/** The first sample after each edge. The hysteresis is a quarter of the swing to each side. */
function edgesIn(values: Float64Array): number[] {
  const sorted = presentIn(values).sort()
  const [low, high] = [0.25, 0.75].map((share) => sorted[Math.floor(share * sorted.length)])
  const edges: number[] = []
  let side = 0
  values.forEach((value, at) => {
    const level = (2 * value - low - high) / (high - low)
    if (!(Math.abs(level) > 0.5) || Math.sign(level) === side) return
    if (side !== 0) edges.push(at)
    side = Math.sign(level)
  })
  return edges
}

/** Over the whole periods, from the settled part of each half. Null unless the edges come evenly. */
export function measureSquareWave(values: Float64Array, rate: number): SquareWave | null {
  const edges = edgesIn(values)
  if (edges.length < MIN_EDGES) return null
  const halves = 2 * Math.floor((edges.length - 1) / 2)
  const half = (edges[halves] - edges[0]) / halves
  const margin = Math.ceil(EDGE_SECONDS * rate)
  let sum = 0
  for (let at = 0; at < halves; at++) {
    if (Math.abs(edges[at + 1] - edges[at] - half) > half / 4) return null
    sum +=
      (at % 2 === 0 ? 1 : -1) *
      meanOf(presentIn(values.subarray(edges[at] + margin, Math.max(0, edges[at + 1] - margin))))
  }
  return Number.isNaN(sum) ? null : { amplitude: Math.abs(sum) / halves, frequency: rate / (2 * half) }
}

export function judgeTestSignal(traces: readonly CheckedSignal[], rate: number, referenceVolts: number): Outcome {
  const waves = traces.map(({ millivolts }) => measureSquareWave(millivolts, rate))
  const findings = traces.flatMap(({ name }, at) => [
    {
      label: `${name} amplitude`,
      unit: 'mV',
      measured: waves[at]?.amplitude ?? null,
      ...within(testSignalMillivolts(referenceVolts), AMPLITUDE_TOLERANCE),
    },
    {
      label: `${name} frequency`,
      unit: 'Hz',
      measured: waves[at]?.frequency ?? null,
      ...within(1, FREQUENCY_TOLERANCE),
    },
  ])
  const hint = waves.includes(null)
    ? 'No square wave was found: check the reference and the supplies.'
    : 'Check the gain, the reference and its capacitor.'
  return judged(findings, 'The test signal has the right amplitude and frequency.', hint)
}
