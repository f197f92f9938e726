import { clamp } from '@shared/util/clamp'
import { formatClock } from '@shared/util/format'
import { palette } from '../state/theme'
import { countsSamples } from './axis'
import { type Lane, MARGIN, plotWidth, type Scene, xOf, yOf } from './geometry'
import { decimalsFor, niceStep, ticks, timeStep } from './scale'

const PIXELS_PER_TIME_TICK = 64
const PIXELS_PER_VALUE_TICK = 22

function valueLabel(value: number, step: number): string {
  const text = value.toFixed(decimalsFor(step))
  return text.length > 9 ? value.toPrecision(4) : text
}

function drawLane(pen: CanvasRenderingContext2D, scene: Scene, lane: Lane, times: readonly number[]): void {
  const { grid, muted, border, warning } = palette.value
  const width = plotWidth(scene.width)
  const step = niceStep(
    ((lane.range.max - lane.range.min) * Math.min(PIXELS_PER_VALUE_TICK, lane.height / 3)) / lane.height,
  )
  const values = ticks(lane.range, step)

  pen.fillStyle = border
  pen.fillRect(MARGIN.left - 1, lane.top, 1, lane.height)
  pen.fillRect(MARGIN.left - 1, lane.top + lane.height, width + 1, 1)
  pen.fillStyle = muted
  pen.textAlign = 'right'
  for (const value of values)
    pen.fillText(
      valueLabel(value, step),
      MARGIN.left - 6,
      clamp(yOf(lane, value), lane.top + 3, lane.top + lane.height - 3),
    )

  pen.fillStyle = warning
  pen.globalAlpha = 0.18
  const { gaps } = lane.trace
  for (let at = 0; at < gaps.length; at += 2) {
    const left = Math.max(MARGIN.left, xOf(scene, gaps[at]))
    const right = Math.min(MARGIN.left + width, xOf(scene, gaps[at + 1]))
    if (right >= left) pen.fillRect(left, lane.top, Math.max(2, right - left), lane.height)
  }
  pen.globalAlpha = 1
  pen.fillStyle = grid
  for (const time of times) pen.fillRect(Math.round(xOf(scene, time)), lane.top, 1, lane.height)
  for (const value of values) pen.fillRect(MARGIN.left, Math.round(yOf(lane, value)), width, 1)
}

/** What lies under the traces, from front to back: the axes, shading where samples are missing, and the grid. */
export function drawGraticule(pen: CanvasRenderingContext2D, scene: Scene): void {
  const { from, to } = scene.frame
  const rough = ((to - from) * PIXELS_PER_TIME_TICK * (to < 100 ? 1 : 1.3)) / plotWidth(scene.width)
  const step = countsSamples.value ? Math.max(1, niceStep(rough)) : timeStep(rough)
  const plain = to < 100 || countsSamples.value
  const times = ticks({ min: from, max: to }, step)

  for (const lane of scene.lanes) drawLane(pen, scene, lane, times)

  const y = scene.height - MARGIN.bottom / 2
  pen.fillStyle = palette.value.muted
  pen.textAlign = 'center'
  for (const time of times) {
    const label = plain ? time.toFixed(decimalsFor(step)) : formatClock(time, decimalsFor(step))
    const half = label.length * 3.2
    const x = xOf(scene, time)
    if (x - half > MARGIN.left - 14 && x + half < scene.width) pen.fillText(label, x, y)
  }
  pen.textAlign = 'left'
  pen.fillText(countsSamples.value ? 'Sample' : plain ? 'Time, s' : to < 3600 ? 'min:s' : 'h:min:s', 6, y)
}
