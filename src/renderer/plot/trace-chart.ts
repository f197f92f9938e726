import { type Chart, createChart } from '../components/echarts'

export interface Polyline {
  /** x, y, x, y, ... in device pixels. NaN breaks the line. */
  readonly pixels: Float32Array
  readonly colour: string
  readonly width: number
}

/**
 * Draws lines with ECharts, off screen. All share one hidden grid in pixel units, so a frame changes nothing but the
 * series' data; laying out a pair of axes for each trace would cost more than drawing it.
 */
export class TraceChart {
  private readonly canvas = document.createElement('canvas')
  private readonly chart: Chart = createChart(this.canvas)
  private shape = ''

  draw(lines: readonly Polyline[], width: number, height: number): HTMLCanvasElement {
    const series = lines.map((line) => ({
      type: 'line',
      dimensions: ['x', 'y'],
      data: line.pixels,
      silent: true,
      clip: false,
      showSymbol: false,
      emphasis: { disabled: true },
      lineStyle: { color: line.colour, width: line.width, join: 'bevel' },
    }))
    const shape = [width, height, lines.length].join()
    if (shape === this.shape) {
      this.chart.setOption({ series }, { silent: true })
    } else {
      this.shape = shape
      this.chart.resize({ width, height })
      const grid = { left: 0, right: 0, top: 0, bottom: 0, outerBoundsMode: 'none' }
      const xAxis = { type: 'value', show: false, min: 0, max: width }
      const yAxis = { type: 'value', show: false, min: 0, max: height, inverse: true }
      this.chart.setOption({ animation: false, grid, xAxis, yAxis, series }, { notMerge: true, silent: true })
    }
    return this.canvas
  }

  dispose(): void {
    this.chart.dispose()
  }
}
