import { Holds, type Overview } from '@shared/api/overview'
import { palette } from '../../state/theme'

// Markers have the top edge and problems the bottom one, so that they differ by more than colour.
const EDGE_PIXELS = 7

/** Calls `visit` for each run [first, end) of columns that hold `bit`. */
function eachRun({ holds }: Overview, bit: number, visit: (first: number, end: number) => void): void {
  for (let first = 0, end = 0; first < holds.length; first = ++end) {
    while (holds[end] & bit) end++
    if (end > first) visit(first, end)
  }
}

function drawEnvelope(
  pen: CanvasRenderingContext2D,
  { envelope, holds }: Overview,
  step: number,
  height: number,
): void {
  const values = envelope.filter(Number.isFinite)
  const [min, max] = [Math.min(...values), Math.max(...values)]
  const yOf = (value: number): number =>
    EDGE_PIXELS + 1 + (max > min ? (max - value) / (max - min) : 0.5) * (height - 2 * EDGE_PIXELS - 2)
  let joined = false
  pen.beginPath()
  holds.forEach((held, column) => {
    const [low, high, x] = [envelope[2 * column], envelope[2 * column + 1], (column + 0.5) * step]
    if (!Number.isFinite(low + high)) return void (joined &&= !(held & Holds.gap))
    // A lone value needs some height to be seen.
    if (!joined) pen.moveTo(x, yOf(low) + 1)
    pen.lineTo(x, yOf(low))
    pen.lineTo(x, yOf(high))
    joined = true
  })
  pen.lineWidth = Math.max(1, step)
  pen.lineJoin = 'bevel'
  pen.stroke()
}

export function drawOverview(
  canvas: HTMLCanvasElement,
  overview: Overview | undefined,
  { width, height }: { readonly width: number; readonly height: number },
  colour: string,
): void {
  canvas.width = Math.round(width * devicePixelRatio)
  canvas.height = Math.round(height * devicePixelRatio)
  const pen = canvas.getContext('2d')
  if (!pen || !overview) return
  pen.scale(devicePixelRatio, devicePixelRatio)
  const { warning, danger, muted } = palette.value
  const step = width / overview.holds.length
  const band = (bit: number, fill: string, alpha: number, top: number, tall: number, least: number): void => {
    pen.fillStyle = fill
    pen.globalAlpha = alpha
    eachRun(overview, bit, (first, end) => {
      const wide = Math.max(least, (end - first) * step)
      pen.fillRect(Math.min(first * step, width - wide), top, wide, tall)
    })
  }
  pen.strokeStyle = colour
  pen.globalAlpha = 0.75
  drawEnvelope(pen, overview, step, height)
  band(Holds.gap, warning, 0.3, 0, height, 2)
  band(Holds.beat, muted, 0.45, 0, 2, 1)
  band(Holds.marker, warning, 1, 0, EDGE_PIXELS, 3)
  band(Holds.problem, danger, 1, height - EDGE_PIXELS, EDGE_PIXELS, 3)
}
