import { readFileSync } from 'node:fs'
import { openBrowserPage } from '../../tests/support/browser'

/** Frames a second of a library that is handed every sample of four traces, in a box of the plot's size. */
export async function libraryFrameRate(
  library: 'echarts' | 'uplot',
  box: { width: number; height: number },
  samples: number,
) {
  const page = await openBrowserPage()
  await page.setContent(`<div id="plot" style="width:${box.width}px;height:${box.height}px"></div>`)
  const bundle = library === 'echarts' ? 'echarts/dist/echarts.min.js' : 'uplot/dist/uPlot.iife.min.js'
  await page.addScriptTag({ content: readFileSync(`node_modules/${bundle}`, 'utf8') })
  const rate = await page.evaluate(
    async ({ library, box, samples }) => {
      const element = document.querySelector('#plot')
      const x = Float64Array.from({ length: samples }, (_, at) => at)
      const traces = [0, 1, 2, 3].map((lane) =>
        Float64Array.from({ length: 2 * samples }, (_, at) => lane * 3 + Math.sin(at / 1300) + 0.1 * Math.random()),
      )
      const windows = (frame) => traces.map((trace) => trace.subarray((frame * 133) % samples).subarray(0, samples))
      let draw
      if (library === 'echarts') {
        const chart = window.echarts.init(element)
        const series = (y) => ({
          type: 'line',
          showSymbol: false,
          silent: true,
          lineStyle: { width: 1 },
          data: Array.from(y, (value, at) => [at, value]),
        })
        draw = (frame) =>
          chart.setOption({ animation: false, xAxis: {}, yAxis: {}, series: windows(frame).map(series) })
      } else {
        const options = {
          ...box,
          scales: { x: { time: false } },
          series: [{}, ...traces.map(() => ({ stroke: 'green' }))],
        }
        const chart = new window.uPlot(options, [x, ...windows(0)], element)
        draw = (frame) => chart.setData([x, ...windows(frame)])
      }
      const start = performance.now()
      let frames = 0
      while (performance.now() - start < 5000) {
        draw(frames++)
        await new Promise(requestAnimationFrame)
      }
      return (frames * 1000) / (performance.now() - start)
    },
    { library, box, samples },
  )
  await page.close()
  return rate
}
