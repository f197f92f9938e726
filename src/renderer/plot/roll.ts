import { clamp } from '@shared/util/clamp'
import { palette } from '../state/theme'
import { canvasSize, type Lane, MARGIN, type Scene, yOf } from './geometry'
import { drawGraticule, type Strip } from './graticule'
import { pointAt } from './kept-traces'
import { type Polyline, TraceChart } from './trace-chart'

/** How many columns the plot can scroll before the roll is used up and drawn again. */
const SPARE_COLUMNS = 512
/** What is new in a frame mostly fits a chart of this width, which is quicker to clear. */
const NARROW_COLUMNS = 64
const SPARSE_LINE_PIXELS = 1.5
// How far a line's ink may lie from its points.
const BLEED_PIXELS = 2
const COLUMN_TOLERANCE = 0.01

/** Everything about a lane but its data. While this stays the same, so do its pixels. */
export const lookOf = ({ top, height, scales }: Lane): string =>
  [
    top,
    height,
    ...scales.flatMap(({ range, perMillimetre, lines }) => [
      range.min,
      range.max,
      perMillimetre,
      ...lines.flatMap(({ trace, colour, dense }) => [trace.channelId, colour, dense]),
    ]),
  ].join()

/** The lane's lines within the strip, moved to x = 0. A value beyond a fixed scale runs along the lane's edge. */
function polylines(lane: Lane, { left, right, origin, perSecond, ratio }: Strip): Polyline[] {
  const bleed = BLEED_PIXELS * ratio
  return lane.scales.flatMap(({ range, lines }) =>
    lines.map(({ trace: { points }, colour, dense }) => {
      const first = Math.max(0, pointAt(points, origin + (left - bleed) / perSecond) - 2)
      const end = Math.min(points.length, pointAt(points, origin + (right + bleed) / perSecond) + 2)
      const pixels = new Float32Array(left < right ? end - first : 0)
      for (let at = 0; at < pixels.length; at += 2) {
        pixels[at] = (points[first + at] - origin) * perSecond - left
        pixels[at + 1] = ratio * clamp(yOf(lane, range, points[first + at + 1]), lane.top, lane.top + lane.height)
      }
      return { pixels, colour, width: dense ? Math.max(1, Math.floor(ratio)) : SPARSE_LINE_PIXELS * ratio }
    }),
  )
}

/**
 * The lanes, like the paper of a chart recorder: a canvas that is wider than the plot, on which each time has a fixed
 * place. The plot is a view that moves along it, so a frame draws only the few columns that are new.
 */
export class Roll {
  readonly canvas = document.createElement('canvas')
  private readonly charts = { narrow: new TraceChart(), wide: new TraceChart() }
  private shape = ''
  private origin = 0
  /** The columns that are drawn, and how each lane looked. */
  private drawn = { left: 0, right: 0, looks: [] as string[] }

  /** Brings the scene's part of the roll up to date, and gives the column at which it starts. */
  update(scene: Scene): number {
    const { frame, lanes, ratio } = scene
    const pen = this.canvas.getContext('2d', { alpha: false })
    if (!pen) return 0
    const perSecond = (scene.width * ratio) / (frame.to - frame.from)
    const start = this.windTo(pen, scene, perSecond)
    const { origin, drawn } = this
    const right = start + canvasSize(scene).width
    const looks = lanes.map(lookOf)
    const strips = lanes.map((lane, at): Strip => {
      const changes = lane.scales.flatMap(({ lines }) => lines.map(({ trace }) => trace.changedFrom))
      const changed = Math.floor((Math.min(...changes) - origin) * perSecond - BLEED_PIXELS * ratio)
      const left = looks[at] === drawn.looks[at] ? Math.max(start, Math.min(drawn.right, changed)) : start
      return { left, right, origin, perSecond, ratio }
    })
    this.drawn = { left: start, right, looks }

    const widest = Math.max(0, ...strips.map(({ left }) => right - left))
    if (widest === 0) return start
    const lines = lanes.flatMap((lane, at) => polylines(lane, strips[at]))
    const ink =
      widest <= NARROW_COLUMNS
        ? this.charts.narrow.draw(lines, NARROW_COLUMNS, this.canvas.height)
        : this.charts.wide.draw(lines, right - start, this.canvas.height)
    lanes.forEach((lane, at) => {
      const { left } = strips[at]
      if (left >= right) return
      const top = Math.round((lane.top - MARGIN.between / 2) * ratio)
      const height = Math.round((lane.top + lane.height + MARGIN.between / 2) * ratio) - top
      pen.save()
      pen.beginPath()
      pen.rect(left, top, right - left, height)
      pen.clip()
      pen.fillStyle = palette.value.background
      pen.fillRect(left, top, right - left, height)
      drawGraticule(pen, strips[at], lane, scene.ticks)
      pen.drawImage(ink, left, 0)
      pen.restore()
    })
    return start
  }

  dispose(): void {
    this.charts.narrow.dispose()
    this.charts.wide.dispose()
  }

  /** The column of the scene's left edge. The roll starts afresh unless the scene has moved on by whole columns. */
  private windTo(pen: CanvasRenderingContext2D, scene: Scene, perSecond: number): number {
    const { width, height } = canvasSize(scene)
    const { step, offset } = scene.ticks
    const bands = scene.lanes.flatMap((lane) => [lane.top, lane.height])
    const shape = [width, height, perSecond.toPrecision(7), step, offset, palette.value.theme, ...bands].join()
    const exact = (scene.frame.from - this.origin) * perSecond
    const column = Math.round(exact)
    const isOnRoll = Math.abs(exact - column) < COLUMN_TOLERANCE && column >= this.drawn.left && column <= SPARE_COLUMNS
    if (shape === this.shape && isOnRoll) return column

    if (this.canvas.width !== width + SPARE_COLUMNS || this.canvas.height !== height)
      Object.assign(this.canvas, { width: width + SPARE_COLUMNS, height })
    pen.fillStyle = palette.value.background
    pen.fillRect(0, 0, this.canvas.width, height)
    this.shape = shape
    this.origin = scene.frame.from
    this.drawn = { left: 0, right: 0, looks: [] }
    return 0
  }
}
