import { clamp } from '@shared/util/clamp'
import { palette } from '../state/theme'
import { AXIS_PIXELS, type Lane, MARGIN, type Scale, type Scene, xOf, yOf } from './geometry'
import { valueStep } from './graticule'
import { decimalsFor, ticks } from './scale'
import { tickTimes } from './time-ticks'

const LABEL_ROOM = AXIS_PIXELS - 7
const LABEL_PIXELS = 12
const HALF_CHARACTER_PIXELS = 3.2

/** Exponents only where they are shorter, and lose no digit that tells the ticks apart. */
function valueLabel(value: number, step: number): string {
  const text = value.toFixed(decimalsFor(step))
  const short = Number(value.toPrecision(12)).toExponential().replace('+', '')
  return text.length > 7 && short.length < text.length ? short : text
}

function drawScale(pen: CanvasRenderingContext2D, lane: Lane, scale: Scale, right: number): void {
  const { muted, border } = palette.value
  // Where a lane has several axes, each has the colours of the traces that belong to it.
  const colours = lane.scales.length > 1 ? scale.lines.map(({ colour }) => colour) : [border]
  colours.forEach((colour, at) => {
    pen.fillStyle = colour
    const [width, height] = [lane.scales.length > 1 ? 2 : 1, lane.height / colours.length]
    pen.fillRect(right - width, lane.top + at * height, width, height + 1)
  })
  const step = valueStep(lane, scale)
  pen.fillStyle = lane.scales.length > 1 ? colours[0] : muted
  const values = ticks(scale.range, step)
  const isCrowded = (step / (scale.range.max - scale.range.min)) * lane.height < LABEL_PIXELS
  for (const value of isCrowded ? values.filter((_, at) => at === 0 || at === values.length - 1) : values) {
    const y = yOf(lane, scale.range, value)
    pen.fillRect(right - 4, Math.round(y), 3, 1)
    pen.fillText(valueLabel(value, step), right - 6, clamp(y, lane.top + 3, lane.top + lane.height - 2), LABEL_ROOM)
  }
}

/** The lanes' vertical axes, which end at `right`. */
export function drawValueAxes(pen: CanvasRenderingContext2D, scene: Scene, right: number): void {
  pen.save()
  pen.beginPath()
  pen.rect(0, scene.ribbon - 2, right, scene.height - scene.ribbon - MARGIN.bottom + 2)
  pen.clip()
  pen.textAlign = 'right'
  for (const lane of scene.lanes)
    lane.scales.forEach((scale, at) => drawScale(pen, lane, scale, right - (lane.scales.length - 1 - at) * AXIS_PIXELS))
  pen.restore()
}

export function drawTimeAxis(pen: CanvasRenderingContext2D, scene: Scene): void {
  const { ticks, frame, width } = scene
  const top = scene.height - MARGIN.bottom
  pen.fillStyle = palette.value.muted
  pen.textAlign = 'center'
  let free = 0
  for (const time of tickTimes(ticks, frame.from, frame.to)) {
    const label = ticks.label(time, decimalsFor(ticks.step))
    const half = label.length * HALF_CHARACTER_PIXELS
    const x = Math.round(xOf(scene, time))
    pen.fillRect(x, top, 1, 4)
    // A long label that is pushed in from the edge would stand at another time than its own.
    const middle = clamp(x, half, width - half)
    if (Math.abs(middle - x) > 5 * HALF_CHARACTER_PIXELS + 1 || middle - half < free) continue
    pen.fillText(label, Math.round(middle), top + 13)
    free = middle + half + 4
  }
}
