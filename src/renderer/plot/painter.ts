import type { Frame } from '@shared/api/plot'
import { filterLabel } from '../panels/filter/filter-state'
import { channels } from '../state/session'
import { palette } from '../state/theme'
import { drawAnnotations } from './annotations'
import { type Lane, laneBand, type Scene } from './geometry'
import { drawGraticule } from './graticule'
import { colourOf, onScreen, plot } from './plot-state'
import { autoRange } from './scale'
import { TraceChart } from './trace-chart'

function lanesOf(frame: Frame, height: number): Lane[] {
  return frame.traces.map((trace, index) => {
    const { channelId } = trace
    const channel = channels.value.find(({ id }) => id === channelId)
    const range = plot.fixedScales[channelId] ?? autoRange(trace, onScreen.ranges.get(channelId))
    onScreen.ranges.set(channelId, { ...range })
    const filter = channel && filterLabel(channel)
    const title = `${channel?.name ?? ''} [${channel?.unit || 'raw'}]${filter ? `, filtered: ${filter}` : ''}`
    return { trace, title, range, colour: colourOf(channelId), ...laneBand(index, frame.traces.length, height) }
  })
}

function clearedPen(canvas: HTMLCanvasElement, { width, height }: Scene): CanvasRenderingContext2D {
  const [across, down] = [width, height].map((pixels) => Math.round(pixels * devicePixelRatio))
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down })
  const pen = canvas.getContext('2d')
  if (!pen) throw new Error('This browser cannot draw on a canvas.')
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0)
  pen.clearRect(0, 0, width, height)
  pen.font = `11px ${palette.value.font}`
  pen.textBaseline = 'middle'
  return pen
}

/** Draws frames on three layers: the graticule, the traces, and what is written over them. */
export class Painter {
  private readonly traces: TraceChart

  constructor(
    private readonly under: HTMLCanvasElement,
    traces: HTMLElement,
    private readonly over: HTMLCanvasElement,
  ) {
    this.traces = new TraceChart(traces)
  }

  paint(frame: Frame, width: number, height: number): void {
    const scene = { frame, width, height, lanes: lanesOf(frame, height) }
    Object.assign(onScreen, { from: frame.from, to: frame.to, sweepAt: frame.sweepAt })
    drawGraticule(clearedPen(this.under, scene), scene)
    this.traces.draw(scene)
    drawAnnotations(clearedPen(this.over, scene), scene)
  }

  toPng(): Promise<Blob> {
    const picture = new OffscreenCanvas(this.under.width, this.under.height)
    for (const layer of [this.under, this.traces.canvas, this.over])
      if (layer) picture.getContext('2d')?.drawImage(layer, 0, 0)
    return picture.convertToBlob()
  }

  dispose(): void {
    this.traces.dispose()
  }
}
