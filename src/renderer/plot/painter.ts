import type { PlotFrame } from '@shared/api/plot'
import { filterLabel } from './display-filters'
import { channels } from '../state/session'
import { palette } from '../state/theme'
import { drawAnnotations } from './annotations'
import { type Lane, laneBand, type Scene } from './geometry'
import { drawGraticule } from './graticule'
import { colourOf, onScreen, plot } from './plot-state'
import { autoRange } from './scale'
import { TraceChart } from './trace-chart'

function lanesOf(frame: PlotFrame, height: number): Lane[] {
  return frame.traces.map((trace, index) => {
    const { channelId } = trace
    const channel = channels.value.find(({ id }) => id === channelId)
    const range = plot.layout.scales[channelId] ?? autoRange(trace, onScreen.ranges.get(channelId))
    onScreen.ranges.set(channelId, { ...range })
    const filter = channel && filterLabel(channel)
    const title = `${channel?.name ?? ''} [${channel?.unit || 'raw'}]${filter ? `, filtered: ${filter}` : ''}`
    return { trace, title, range, colour: colourOf(channelId), ...laneBand(index, frame.traces.length, height) }
  })
}

/** Draws frames. The axes and annotations go on ECharts' own canvas: each further layer would cost as much again. */
export class Painter {
  private readonly traces: TraceChart
  private scene: Scene | null = null

  constructor(element: HTMLElement) {
    this.traces = new TraceChart(element, (pen) => this.decorate(pen))
  }

  paint(frame: PlotFrame, width: number, height: number): void {
    this.scene = { frame, width, height, lanes: lanesOf(frame, height) }
    Object.assign(onScreen, { from: frame.from, to: frame.to, sweepAt: frame.sweepAt })
    this.traces.draw(this.scene)
  }

  toPng(): Promise<Blob> {
    const { canvas } = this.traces
    const picture = new OffscreenCanvas(canvas?.width ?? 1, canvas?.height ?? 1)
    const pen = picture.getContext('2d')
    if (pen && canvas) {
      pen.fillStyle = palette.value.background
      pen.fillRect(0, 0, picture.width, picture.height)
      pen.drawImage(canvas, 0, 0)
    }
    return picture.convertToBlob()
  }

  dispose(): void {
    this.traces.dispose()
  }

  private decorate(pen: CanvasRenderingContext2D): void {
    if (!this.scene) return
    const scale = pen.canvas.width / this.scene.width
    pen.save()
    pen.setTransform(scale, 0, 0, scale, 0, 0)
    pen.font = `11px ${palette.value.font}`
    pen.textBaseline = 'middle'
    pen.globalCompositeOperation = 'destination-over'
    drawGraticule(pen, this.scene)
    pen.globalCompositeOperation = 'source-over'
    drawAnnotations(pen, this.scene)
    pen.restore()
  }
}
