import { Decimator } from '@shared/analysis/decimator'
import {
  type BeatLight,
  beatLight,
  opticalDensity,
  overBeats,
  ratioOfRatios,
  type Spo2Curve,
  spo2On,
} from '@shared/analysis/ppg/optics'
import { Join } from '@shared/analysis/tracker'
import type { Measurement } from '../measuring/measurement'
import type { Channel } from '../../recording/channel'
import type { Outcome, Quantity } from './monitor'

const BEATS = 8
const LEAST_BEATS = 2
// Means of this rate keep a pulse's height, and leave out the noise that would add to it.
const WORKING_RATE = 50
const SPO2_RANGE = [50, 105] as const
const SPO2_STEP = 1
const NO_DC = 'It needs the DC level, which this signal lacks.'

export const OPTICAL_DENSITY: Quantity = {
  quantity: 'optical-density',
  label: 'Optical density',
  unit: 'OD',
  decimals: 5,
  minor: true,
}
export const RATIO: Quantity = { quantity: 'ratio', label: 'Ratio R', unit: '', decimals: 3, minor: true }
export const SPO2: Quantity = { quantity: 'spo2', label: 'SpO2', unit: '%', decimals: 0 }

export type Beat = readonly [from: number, to: number]

/** The last few whole beats before `time`. */
export function recentBeats(measurement: Measurement, time: number): Beat[] {
  const end = measurement.marks.countUpTo(time)
  const oldest = time - BEATS * measurement.method.longestInterval
  const beats: Beat[] = []
  measurement.eachInterval(Math.max(0, end - BEATS - 1), end, (seconds, join, to) => {
    if (join === Join.whole && to >= oldest) beats.push([to - seconds, to])
  })
  return beats
}

function lightOf(channel: Channel, [from, to]: Beat): BeatLight | null {
  const decimator = new Decimator(channel.sampleRate ?? WORKING_RATE, WORKING_RATE)
  return beatLight(decimator.push(channel.read(...channel.indexRange(from, to))))
}

function agreed(values: readonly (number | null)[], otherwise: string): Outcome {
  const good = values.filter((value) => value !== null)
  if (values.length < LEAST_BEATS) return 'Too few whole beats so far.'
  return good.length >= Math.max(LEAST_BEATS, values.length / 2) ? overBeats(good) : otherwise
}

export function densityOver(beats: readonly Beat[], channel: Channel): Outcome {
  const lights = beats.map((beat) => lightOf(channel, beat))
  return agreed(
    lights.map((light) => light && opticalDensity(light)),
    NO_DC,
  )
}

export function ratioOver(beats: readonly Beat[], redChannel: Channel, infraredChannel: Channel): Outcome {
  const lights = beats.map((beat) => [lightOf(redChannel, beat), lightOf(infraredChannel, beat)])
  const ratios = lights.map(([red, infrared]) => red && infrared && ratioOfRatios(red, infrared))
  return agreed(ratios, lights.some(([red, infrared]) => red && infrared) ? 'Red and infrared do not agree.' : NO_DC)
}

/** The error is propagated from the beats' scatter. The curve's own error is unknown. */
export function spo2From(ratio: Outcome, curve: Spo2Curve): Outcome {
  if (typeof ratio === 'string') return ratio
  const value = spo2On(curve, ratio.value)
  if (value < SPO2_RANGE[0] || value > SPO2_RANGE[1])
    return `R = ${ratio.value.toFixed(2)} is off the curve. Are red and infrared swapped?`
  const error = Math.abs(spo2On(curve, ratio.value + ratio.error) - value)
  return { value: Math.min(100, value), error: Math.max(SPO2_STEP / 2, error) }
}
