import { clamp } from '@shared/util/clamp'
import { palette } from '../state/theme'
import { type Lane, MARGIN, type Scale, type Scene, xOf, yOf } from './geometry'
import { plot } from './plot-state'

// Markers that are closer than this on average would be a fence, and keep to the ribbon.
const PIXELS_PER_MARKER_LINE = 40
// So few samples are marked one by one, since a single measurement makes no line.
const DOTTED_POINTS = 16

function drawTimeLine(pen: CanvasRenderingContext2D, scene: Scene, time: number, colour: string): number | null {
  if (time < scene.frame.from || time > scene.frame.to) return null
  const x = Math.round(xOf(scene, time))
  pen.fillStyle = colour
  pen.fillRect(x, scene.ribbon, 1, scene.height - scene.ribbon - MARGIN.bottom)
  return x
}

function drawScale(pen: CanvasRenderingContext2D, scene: Scene, lane: Lane, { range, lines }: Scale): void {
  const isInView = (y: number): boolean => y >= scene.ribbon && y <= scene.height - MARGIN.bottom
  function drawDots(points: ArrayLike<number>, colour: string): void {
    pen.fillStyle = colour
    for (let at = 0; at < points.length; at += 2) {
      const y = clamp(yOf(lane, range, points[at + 1]), lane.top, lane.top + lane.height)
      if (!isInView(y)) continue
      pen.beginPath()
      pen.arc(xOf(scene, points[at]), y, Math.min(2.5, lane.height / 20), 0, 2 * Math.PI)
      pen.fill()
    }
  }
  const { mode, level, channelId } = plot.trigger
  for (const { trace, colour } of lines) {
    if (trace.points.length / 2 <= DOTTED_POINTS) drawDots(trace.points, colour)
    drawDots(trace.marks, palette.value.text)
    if (mode === 'off' || channelId !== trace.channelId || level < range.min || level > range.max) continue
    const y = Math.round(yOf(lane, range, level))
    pen.fillStyle = palette.value.danger
    if (isInView(y)) for (let x = 0; x < scene.width; x += 8) pen.fillRect(x, y, 4, 1)
  }
}

/** What lies over the traces: beats, the lines of markers, the trigger and the cursors. */
export function drawAnnotations(pen: CanvasRenderingContext2D, scene: Scene): void {
  const { warning, danger, text, background, muted } = palette.value
  const { markers, sweepAt, triggerAt } = scene.frame
  pen.globalAlpha = 0.55
  if (markers.length * PIXELS_PER_MARKER_LINE < scene.width)
    for (const { time } of markers) drawTimeLine(pen, scene, time, warning)
  pen.globalAlpha = 1
  for (const lane of scene.lanes) for (const scale of lane.scales) drawScale(pen, scene, lane, scale)
  if (sweepAt !== null) drawTimeLine(pen, scene, sweepAt, muted)
  if (triggerAt !== null) drawTimeLine(pen, scene, triggerAt, danger)
  plot.cursors.forEach((time, cursor) => {
    const x = time === null ? null : drawTimeLine(pen, scene, time, text)
    if (x === null) return
    const top = scene.height - MARGIN.bottom
    pen.fillRect(x - 7, top, 15, 18)
    pen.fillStyle = background
    pen.textAlign = 'center'
    pen.fillText('AB'[cursor], x + 0.5, top + 10)
  })
}
