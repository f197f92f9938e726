import { clamp } from '@shared/util/clamp'
import { palette } from '../state/theme'
import { type Lane, MARGIN, plotWidth, type Scene, xOf, yOf } from './geometry'
import { plot } from './plot-state'

const LABEL_CHARACTERS = 64

/** Text on a patch of background, so that it can be read over a trace. Gives its right edge. */
function tag(pen: CanvasRenderingContext2D, text: string, x: number, y: number, colour: string): number {
  const shown = text.length > LABEL_CHARACTERS ? `${text.slice(0, LABEL_CHARACTERS)}…` : text
  const width = pen.measureText(shown).width + 6
  pen.fillStyle = palette.value.background
  pen.globalAlpha = 0.85
  pen.fillRect(x, y - 7, width, 14)
  pen.globalAlpha = 1
  pen.fillStyle = colour
  pen.fillText(shown, x + 3, y)
  return x + width
}

function drawTimeLine(pen: CanvasRenderingContext2D, scene: Scene, time: number, colour: string): number | null {
  if (time < scene.frame.from || time > scene.frame.to) return null
  const x = Math.round(xOf(scene, time))
  pen.fillStyle = colour
  pen.fillRect(x, MARGIN.top, 1, scene.height - MARGIN.top - MARGIN.bottom)
  return x
}

function drawLane(pen: CanvasRenderingContext2D, scene: Scene, lane: Lane): void {
  const { marks, channelId } = lane.trace
  pen.fillStyle = palette.value.text
  for (let at = 0; at < marks.length; at += 2) {
    pen.beginPath()
    pen.arc(
      xOf(scene, marks[at]),
      clamp(yOf(lane, marks[at + 1]), lane.top, lane.top + lane.height),
      2.5,
      0,
      2 * Math.PI,
    )
    pen.fill()
  }
  const { mode, level } = plot.trigger
  if (mode !== 'off' && plot.trigger.channelId === channelId && level >= lane.range.min && level <= lane.range.max) {
    pen.fillStyle = palette.value.danger
    for (let x = 0; x < plotWidth(scene.width); x += 8)
      pen.fillRect(MARGIN.left + x, Math.round(yOf(lane, level)), 4, 1)
  }
  tag(pen, lane.title, MARGIN.left + 3, lane.top + 8, lane.colour)
}

/** What lies over the traces: names, beats, markers, the trigger and the cursors. */
export function drawAnnotations(pen: CanvasRenderingContext2D, scene: Scene): void {
  const { warning, danger, text, background, muted } = palette.value
  const { markers, sweepAt, triggerAt } = scene.frame
  pen.textAlign = 'left'
  let labelledUpTo = 0
  for (const { time, label } of markers.toSorted((one, other) => one.time - other.time)) {
    const x = drawTimeLine(pen, scene, time, warning)
    if (x !== null && x >= labelledUpTo)
      labelledUpTo = tag(pen, label, x + 1, scene.height - MARGIN.bottom - 9, warning)
  }
  for (const lane of scene.lanes) drawLane(pen, scene, lane)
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
