import { describeRange, placeInRange, rangeOf } from '@shared/analysis/pressure/calibration/coverage'
import { type Line, valueOn } from '@shared/analysis/linear-fit'
import {
  clippedAt,
  type Hold,
  holdOf,
  MAX_NOISE,
  MAX_WANDER,
  MIN_HOLD_SAMPLES,
} from '@shared/analysis/pressure/calibration/steadiness'
import type { Gauge } from '@shared/api/pressure/gauge'
import type { Calibration } from '@shared/model/calibration'
import { sampleAge } from '../../workbench/sample-age'
import { mmHgPerUnit } from './oscillometry/cuff-channel'
import type { Channel } from '../../recording/channel'
import type { View } from '../../workbench/workbench'

export type GaugeFault = NonNullable<Gauge['problem']>

/** The last moments of a channel. `level` is null only with a problem. */
export type Observation = { level: Hold; problem: GaugeFault | null } | { level: null; problem: GaugeFault }

export const WINDOW_SECONDS = 2
// Below WINDOW_SECONDS, and so below STALE_SECONDS: a point must not be taken from samples of an earlier pressure.
const STALL_SECONDS = 1

export const fault = (message: string): GaugeFault => ({ fault: true, message })
export const waiting = (message: string): GaugeFault => ({ fault: false, message })

/** Raw to mmHg; null for a channel whose unit is no pressure. */
export function lineOf(channel: Channel): Line | null {
  const scale = mmHgPerUnit(channel)
  return scale === null ? null : { gain: channel.gain * scale, offset: channel.offset * scale }
}

/** Why a calibration cannot be that of the sensor which gives this raw reading. Null if it can. */
export function misfitOf(record: Calibration | null, raw: number): GaugeFault | null {
  if (record?.unit !== 'mmHg') return null
  const pressure = valueOn(record, raw)
  if (placeInRange(pressure, rangeOf(record)) !== 'implausible') return null
  return fault(
    `The calibration${record.sensor && ` of ${record.sensor}`} does not fit this signal: it covers ${describeRange(rangeOf(record))}, and the reading lies far ${pressure < 0 ? 'below' : 'above'} that. Is it another sensor’s?`,
  )
}

export const isStalled = (channel: Channel, view: View): boolean =>
  sampleAge(channel, view).age > STALL_SECONDS + 3 / (channel.sampleRate ?? Infinity)

export const STALLED = 'The stream has stalled: no samples are coming. Check the cable and the board.'

export const DISCONNECTED: Observation = { level: null, problem: fault('The rig is disconnected. Connect it again.') }

export function observe(channel: Channel, view: View): Observation {
  if (isStalled(channel, view)) return { level: null, problem: fault(STALLED) }
  const first = Math.min(channel.indexAt(channel.lastTime - WINDOW_SECONDS) - 1, channel.length - MIN_HOLD_SAMPLES)
  const whole = first >= 0 && channel.stretchOf(first) === channel.stretchOf(channel.length - 1)
  const values = channel.readRaw(first, channel.length).filter(Number.isFinite)
  if (!whole || values.length < Math.max(MIN_HOLD_SAMPLES - 2, (channel.length - first) / 2))
    return { level: null, problem: waiting('Gathering samples…') }
  const level = holdOf(values, channel.lastTime - channel.timeAt(first))
  const end = clippedAt(level, channel.spec.range)
  const clipped = `The ADC is clipped: the reading sits at ${end}, the end of its range. Lower the gain or shift the offset.`
  return { level, problem: end === null ? null : fault(clipped) }
}

/** `gain` is mmHg per raw unit. Without it, only what stands out of the noise counts as a change. */
export function unsteadiness(level: Hold, gain: number | null): GaugeFault | null {
  const allowed = Math.max(level.chanceWander, gain === null ? 0 : MAX_WANDER / Math.abs(gain))
  if (level.wander > allowed) return waiting('Not steady yet: the reading is still moving.')
  const noisy = gain !== null && level.noise * Math.abs(gain) > MAX_NOISE
  return noisy ? waiting(`Not steady: the noise is above ${MAX_NOISE} mmHg.`) : null
}

export function gaugeOf(level: Hold | null, line: Line | null, problem: GaugeFault | null): Gauge {
  const shown = line ?? { gain: 1, offset: 0 }
  return {
    calibrated: line !== null,
    value: level && valueOn(shown, problem ? level.latest : level.mean),
    noise: level && level.noise * Math.abs(shown.gain),
    drift: level && level.drift * shown.gain,
    problem,
  }
}
