import { FAULTS } from '@shared/analysis/quality'
import { Join } from '@shared/analysis/tracker'
import type { Measurement } from '../measuring/measurement'
import { measureSpan } from '../measuring/rates'
import type { Outcome, Quantity } from './monitor'

const COUNTING = 'Counting…'
const GATE_SECONDS = 10
const HRV_SECONDS = 60
const LEAST_HRV_INTERVALS = 10

export const PULSE_COUNT: Quantity = {
  quantity: 'pulse-count',
  label: '10 s count × 6',
  unit: '/min',
  decimals: 0,
  minor: true,
}
export const HRV_FIGURES = [
  { quantity: 'pnn50', label: 'pNN50', unit: '%', decimals: 0, minor: true },
  { quantity: 'sdnn', label: 'SDNN', unit: 'ms', decimals: 0, minor: true },
  { quantity: 'rmssd', label: 'RMSSD', unit: 'ms', decimals: 0, minor: true },
] as const satisfies Quantity[]

/** The rate as shown by firmware that counts pulses in successive 10 s gates and multiplies by six. */
export function pulseCount(measurement: Measurement, time: number): Outcome {
  const { channel, method } = measurement
  const gates = Math.floor((time - method.delay - channel.firstTime) / GATE_SECONDS)
  const to = channel.firstTime + gates * GATE_SECONDS
  const from = to - GATE_SECONDS
  const marks = measurement.markTimes(from, to - 1e-9)
  const edges = [from, ...marks, to]
  const unbroken = edges.every((edge, at) => at === 0 || edge - edges[at - 1] <= method.longestInterval)
  if (gates < 1 || !unbroken || measurement.faultSeconds(from, to).size > 0) return COUNTING
  const [first, end] = measurement.marks.range(from, to)
  // The join of the first mark after the gate covers the gate's last moments.
  const joins = measurement.marks.values.read(Math.max(1, first), Math.min(end + 1, measurement.marks.length))
  if (channel.statistics(...channel.indexRange(from, to))?.lost && joins.includes(Join.broken)) return FAULTS.lost
  const step = 60 / GATE_SECONDS
  return { value: marks.length * step, error: step, age: time - to }
}

/** Over the last minute. The error of pNN50 is its step; of the others, twice their standard error. */
export function variability(measurement: Measurement, time: number): Record<'pnn50' | 'sdnn' | 'rmssd', Outcome> {
  const { pnn50, sdnn, rmssd, intervals } = measureSpan(measurement, time - HRV_SECONDS, time).hrv
  if (intervals < LEAST_HRV_INTERVALS || pnn50 === null || sdnn === null || rmssd === null)
    return { pnn50: COUNTING, sdnn: COUNTING, rmssd: COUNTING }
  const spread = (value: number): Outcome => ({ value, error: value * Math.sqrt(2 / (intervals - 1)) })
  return { pnn50: { value: pnn50, error: 100 / (intervals - 1) }, sdnn: spread(sdnn), rmssd: spread(rmssd) }
}
