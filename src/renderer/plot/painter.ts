import { palette } from '../state/theme'
import { drawAnnotations } from './annotations'
import { drawTimeAxis, drawValueAxes } from './axes'
import { canvasSize, MARGIN, type Scene } from './geometry'
import { drawRibbon } from './ribbon'
import { lookOf, Roll } from './roll'

/** Sizes a canvas, in device pixels, and gives its pen, set up to draw in the scene's pixels. */
export function penFor(
  canvas: HTMLCanvasElement,
  { width, height }: { width: number; height: number },
  ratio: number,
): CanvasRenderingContext2D {
  const pen = canvas.getContext('2d')
  if (!pen) throw new Error('The plot is too large to draw.')
  if (canvas.width !== width || canvas.height !== height || !canvas.style.width) {
    Object.assign(canvas, { width, height })
    Object.assign(canvas.style, { width: `${width / ratio}px`, height: `${height / ratio}px` })
    pen.font = `11px ${palette.value.font}`
    pen.textBaseline = 'middle'
  }
  pen.setTransform(ratio, 0, 0, ratio, 0, 0)
  return pen
}

/** Draws scenes on two canvases: one for all that moves with time, and one for the vertical axes, which seldom change. */
export class Painter {
  private readonly roll = new Roll()
  private axesLook = ''

  constructor(
    private readonly traces: HTMLCanvasElement,
    private readonly axes: HTMLCanvasElement,
  ) {
    // The browser copies an opaque canvas to the screen, where it would have to blend another.
    traces.getContext('2d', { alpha: false })
  }

  paint(scene: Scene, axesWidth: number): void {
    this.paintTraces(scene)
    const { lanes, height, ribbon, ratio } = scene
    const look = [axesWidth, height, ribbon, ratio, palette.value.theme, ...lanes.map(lookOf)].join()
    if (look === this.axesLook) return
    this.axesLook = look
    const pen = penFor(this.axes, { ...canvasSize(scene), width: Math.round(axesWidth * ratio) }, ratio)
    pen.clearRect(0, 0, axesWidth + 1, height + 1)
    drawValueAxes(pen, scene, axesWidth)
  }

  dispose(): void {
    this.roll.dispose()
  }

  private paintTraces(scene: Scene): void {
    const { width, height, ribbon, ratio } = scene
    const start = this.roll.update(scene)
    const pen = penFor(this.traces, canvasSize(scene), ratio)
    pen.resetTransform()
    pen.drawImage(this.roll.canvas, -start, 0)
    pen.scale(ratio, ratio)
    // Scrolled lanes pass under the ribbon and the time axis.
    pen.fillStyle = palette.value.background
    pen.fillRect(0, 0, width + 1, ribbon)
    pen.fillRect(0, height - MARGIN.bottom, width + 1, MARGIN.bottom + 1)
    drawRibbon(pen, scene)
    drawTimeAxis(pen, scene)
    drawAnnotations(pen, scene)
  }
}
