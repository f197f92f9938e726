import { graphic } from 'echarts/core'
import { type Chart, createChart } from '../components/echarts'

export interface Polyline {
  /** x, y, x, y, ... in device pixels. NaN breaks the line. */
  readonly pixels: Float32Array
  readonly colour: string
  readonly width: number
}

const BrokenLine = graphic.extendShape({
  shape: { pixels: new Float32Array() },
  buildPath(path, { pixels }: Pick<Polyline, 'pixels'>) {
    for (let at = 0; at < pixels.length; at += 2) {
      if (Number.isNaN(pixels[at + 1])) continue
      if (at === 0 || Number.isNaN(pixels[at - 1])) path.moveTo(pixels[at], pixels[at + 1])
      else path.lineTo(pixels[at], pixels[at + 1])
    }
  },
})

/**
 * Draws lines with ECharts, off screen. They are graphic elements rather than series, since `setOption` would cost
 * more than drawing the few columns that are new in a frame.
 */
export class TraceChart {
  private readonly canvas = document.createElement('canvas')
  private readonly chart: Chart = createChart(this.canvas)
  private readonly elements: InstanceType<typeof BrokenLine>[] = []

  draw(lines: readonly Polyline[], width: number, height: number): HTMLCanvasElement {
    const { canvas, chart, elements } = this
    const renderer = chart.getZr()
    if (canvas.width !== width || canvas.height !== height) chart.resize({ width, height })
    for (const unused of elements.splice(lines.length)) renderer.remove(unused)
    lines.forEach(({ pixels, colour, width }, at) => {
      if (!elements[at]) renderer.add((elements[at] = new BrokenLine({ shape: { pixels }, silent: true })))
      elements[at].setShape({ pixels })
      elements[at].setStyle({ fill: 'none', stroke: colour, lineWidth: width, lineJoin: 'bevel' })
    })
    renderer.flush()
    // It would go on asking for animation frames, with nothing to draw.
    renderer.animation.stop()
    return canvas
  }

  dispose(): void {
    this.chart.dispose()
  }
}
