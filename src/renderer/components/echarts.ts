import { BarChart, LineChart, ScatterChart } from 'echarts/charts'
import {
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  TooltipComponent,
} from 'echarts/components'
import { init, use } from 'echarts/core'
import { CanvasRenderer } from 'echarts/renderers'
import { palette } from '../state/theme'

use([
  LineChart,
  ScatterChart,
  BarChart,
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  TooltipComponent,
  CanvasRenderer,
])

export type Chart = ReturnType<typeof init>

/** A chart in the theme's colours. Make a new one when `palette` changes. */
export function createChart(element: HTMLElement): Chart {
  const { traces, muted, text, grid, border, background, font } = palette.value
  const axis = {
    axisLine: { lineStyle: { color: border } },
    axisTick: { lineStyle: { color: border } },
    axisLabel: { color: muted, fontSize: 11, hideOverlap: true },
    nameTextStyle: { color: muted, fontSize: 11 },
    splitLine: { lineStyle: { color: grid } },
  }
  return init(element, {
    color: traces,
    textStyle: { fontFamily: font },
    legend: { top: 0, right: 8, bottom: 'auto', left: 'auto', itemHeight: 8, textStyle: { color: text, fontSize: 11 } },
    // Drawn on the canvas, so that users' text is never taken for HTML.
    tooltip: { renderMode: 'richText', backgroundColor: background, borderColor: border, textStyle: { color: text } },
    valueAxis: axis,
    logAxis: axis,
    timeAxis: axis,
    categoryAxis: axis,
  })
}
