import { clamp } from '@shared/util/clamp'
import { type Chart, createChart } from '../components/echarts'
import { MARGIN, plotWidth, type Scene } from './geometry'

// A dense line fills its columns anyway, and a hairline is far cheaper to draw.
const DENSE_POINTS_PER_PIXEL = 0.9
const SPARSE_LINE_PIXELS = 1.5
// So few samples are marked one by one, since a single measurement makes no line.
const DOTTED_POINTS = 16

/** A value beyond a fixed scale runs along the lane's edge. */
function toPixels({ frame, lanes, width }: Scene, index: number): Float32Array {
  const { trace, range, top, height } = lanes[index]
  const perSecond = plotWidth(width) / (frame.to - frame.from)
  const perUnit = height / (range.max - range.min)
  const pixels = new Float32Array(trace.points.length)
  for (let at = 0; at < pixels.length; at += 2) {
    pixels[at] = (trace.points[at] - frame.from) * perSecond
    pixels[at + 1] = top + clamp((range.max - trace.points[at + 1]) * perUnit, 0, height)
  }
  return pixels
}

/**
 * The traces, in ECharts. All share one hidden grid in pixel units, so a frame changes nothing but the series'
 * data; laying out a pair of axes for each trace would cost more than drawing it.
 */
export class TraceChart {
  private readonly chart: Chart
  private shape = ''

  /** `onDrawn` runs each time the canvas has been cleared and the traces drawn on it. */
  constructor(element: HTMLElement, onDrawn: (pen: CanvasRenderingContext2D) => void) {
    this.chart = createChart(element)
    this.chart.on('rendered', () => {
      const pen = this.canvas?.getContext('2d')
      if (pen) onDrawn(pen)
    })
  }

  get canvas(): HTMLCanvasElement | null {
    return this.chart.getDom().querySelector('canvas')
  }

  draw(scene: Scene): void {
    const { width, height, lanes } = scene
    const series = lanes.map((lane, index) => ({
      type: 'line',
      dimensions: ['x', 'y'],
      data: toPixels(scene, index),
      silent: true,
      showSymbol: lane.trace.points.length / 2 <= DOTTED_POINTS,
      symbol: 'circle',
      symbolSize: 5,
      itemStyle: { color: lane.colour },
      emphasis: { disabled: true },
      lineStyle: {
        color: lane.colour,
        width: lane.trace.points.length / 2 > DENSE_POINTS_PER_PIXEL * plotWidth(width) ? 1 : SPARSE_LINE_PIXELS,
        join: 'bevel',
      },
    }))
    const shape = [width, height, lanes.length].join()
    if (shape === this.shape) {
      this.chart.setOption({ series }, { silent: true })
    } else {
      this.shape = shape
      this.chart.resize({ width, height })
      const grid = { left: MARGIN.left, right: MARGIN.right, top: 0, bottom: 0, outerBoundsMode: 'none' }
      const xAxis = { type: 'value', show: false, min: 0, max: plotWidth(width) }
      const yAxis = { type: 'value', show: false, min: 0, max: height, inverse: true }
      this.chart.setOption({ animation: false, grid, xAxis, yAxis, series }, { notMerge: true, silent: true })
    }
  }

  dispose(): void {
    this.chart.dispose()
  }
}
