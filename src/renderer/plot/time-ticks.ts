import { formatClock } from '@shared/util/format'
import type { TimeTicks } from './geometry'
import { decimalsFor, niceStep, ticks, timeStep } from './scale'

const PIXELS_PER_TICK = 64
const PIXELS_PER_DECIMAL = 7
const DAY_SECONDS = 86_400

/** What the axis counts: samples, seconds, or the time of day, given as that of second 0 in milliseconds since 1970. */
export type AxisCount = 'samples' | 'seconds' | { readonly startedAtMs: number }

function timeOfDay(startedAtMs: number, time: number, decimals: number): string {
  // Whole seconds are set aside, since a double cannot hold microseconds since 1970.
  const seconds = Number(((startedAtMs % 1000) / 1000 + time).toFixed(decimals))
  const whole = Math.floor(seconds)
  const date = new Date(startedAtMs - (startedAtMs % 1000) + whole * 1000)
  const parts = [date.getHours(), date.getMinutes(), date.getSeconds()].map((part) => String(part).padStart(2, '0'))
  return parts.join(':') + (seconds - whole).toFixed(decimals).slice(1)
}

export function timeTicks(count: AxisCount, from: number, to: number, width: number): TimeTicks {
  // Rounded, so that the step stays the same while the plot scrolls.
  const perPixel = Number(((to - from) / width).toPrecision(6))
  const plain = (time: number, decimals: number): string => time.toFixed(decimals)
  const stepFor = (pixels: number): number =>
    timeStep(perPixel * (pixels + PIXELS_PER_DECIMAL * Math.max(0, decimalsFor(timeStep(perPixel * pixels)) - 1)))

  if (count === 'samples') {
    const step = Math.max(1, niceStep(perPixel * PIXELS_PER_TICK))
    return { step, offset: 0, title: 'Sample', label: (time) => String(Math.round(time)) }
  }
  if (count === 'seconds') {
    return to < 100
      ? { step: stepFor(PIXELS_PER_TICK - 10), offset: 0, title: 'Time, s', label: plain }
      : {
          step: stepFor(PIXELS_PER_TICK),
          offset: 0,
          title: to < 3600 ? 'Time, min:s' : 'Time, h:min:s',
          label: formatClock,
        }
  }
  const { startedAtMs } = count
  const localMs = startedAtMs - new Date(startedAtMs + from * 1000).getTimezoneOffset() * 60_000
  return {
    step: stepFor(PIXELS_PER_TICK + 10),
    offset: -(localMs % (DAY_SECONDS * 1000)) / 1000,
    title: 'Time of day',
    label: (time, decimals) => timeOfDay(startedAtMs, time, decimals),
  }
}

export const tickTimes = ({ step, offset }: Pick<TimeTicks, 'step' | 'offset'>, from: number, to: number): number[] =>
  ticks({ min: from - offset, max: to - offset }, step).map((time) => time + offset)
