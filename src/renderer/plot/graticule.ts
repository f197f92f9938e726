import { referenceById } from '../state/compare'
import { palette } from '../state/theme'
import { type Band, type Lane, type Scale, type TimeTicks, yOf } from './geometry'
import { MILLIMETRES_PER_SQUARE, SECONDS_PER_MILLIMETRE } from './paper'
import { niceStep, ticks } from './scale'
import { tickTimes } from './time-ticks'

const PIXELS_PER_VALUE_TICK = 22
// Closer than this, the paper's millimetre lines are left out.
const LEAST_FINE_PIXELS = 3

/** The step between a scale's labels. On paper they stand at heavy lines. One label alone would tell no size. */
export function valueStep({ height }: Band, { range, perMillimetre }: Scale): number {
  const rough = ((range.max - range.min) * Math.min(PIXELS_PER_VALUE_TICK, height / 3)) / height
  const step = niceStep(Math.max(rough, 0.99 * MILLIMETRES_PER_SQUARE * (perMillimetre ?? 0)))
  return ticks(range, step).length < 2 ? niceStep(step / 3) : step
}

/** A part of a canvas, in device pixels, and the times that lie there. */
export interface Strip {
  readonly left: number
  readonly right: number
  /** The time at x = 0. */
  readonly origin: number
  readonly perSecond: number
  readonly ratio: number
}

/** What lies under a lane's traces: the grid, and shading where samples are missing. */
export function drawGraticule(pen: CanvasRenderingContext2D, strip: Strip, lane: Lane, timeTicks: TimeTicks): void {
  const { left, right, origin, perSecond, ratio } = strip
  const { grid, border, warning, danger } = palette.value
  const [top, height] = [Math.round(lane.top * ratio), Math.round(lane.height * ratio)]
  const line = Math.max(1, Math.floor(ratio))
  const xOf = (time: number): number => (time - origin) * perSecond
  const [{ range, perMillimetre }] = lane.scales

  function rule(times: Pick<TimeTicks, 'step' | 'offset'>, step: number | null): void {
    for (const time of tickTimes(times, origin + (left - line) / perSecond, origin + (right + 1) / perSecond))
      pen.fillRect(Math.round(xOf(time)), top, line, height)
    for (const value of step === null ? [] : ticks(range, step))
      pen.fillRect(left, Math.round(yOf(lane, range, value) * ratio), right - left, line)
  }
  function rulePaper(millimetres: number, alpha: number): void {
    pen.globalAlpha = alpha
    rule({ step: millimetres * SECONDS_PER_MILLIMETRE, offset: 0 }, millimetres * (perMillimetre ?? 0))
  }

  if (perMillimetre === null) {
    pen.fillStyle = grid
    // Level lines would tie every trace of the lane to one of its axes.
    rule(timeTicks, lane.scales.length === 1 ? valueStep(lane, lane.scales[0]) : null)
  } else {
    pen.fillStyle = danger
    if (perSecond * SECONDS_PER_MILLIMETRE >= LEAST_FINE_PIXELS) rulePaper(1, 0.09)
    rulePaper(MILLIMETRES_PER_SQUARE, 0.22)
  }

  pen.fillStyle = warning
  pen.globalAlpha = 0.18
  const traces = lane.scales.flatMap(({ lines }) => lines.map(({ trace }) => trace))
  // Behind the board's own trace, a reference's gap would pass for a loss of now.
  const own = traces.filter(({ channelId }) => !referenceById.value.has(channelId))
  for (const { gaps } of own.length > 0 ? own : traces) {
    for (let at = 0; at < gaps.length; at += 2) {
      const start = Math.round(xOf(gaps[at]))
      const [from, to] = [Math.max(left, start), Math.min(right, Math.max(start + 2, Math.round(xOf(gaps[at + 1]))))]
      if (to > from) pen.fillRect(from, top, to - from, height)
    }
  }
  pen.globalAlpha = 1
  pen.fillStyle = border
  pen.fillRect(left, top + height, right - left, line)
}
