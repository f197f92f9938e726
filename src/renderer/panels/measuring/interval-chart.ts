import type { EChartsOption } from 'echarts'
import type { IntervalsView } from '@shared/api/measuring'
import { formatClock, withUnit } from '@shared/util/format'

// With more points than this, their dots would merge.
const MOST_DOTS = 200

export function intervalChart({ kind, points }: IntervalsView, colour: string): EChartsOption {
  const [unit, perSecond] = kind === 'beat' ? ['ms', 1000] : ['s', 1]
  const data = Array.from({ length: points.length / 2 }, (_, at) => [points[2 * at], points[2 * at + 1] * perSecond])
  return {
    grid: { left: 62, right: 48, top: 22, bottom: 20 },
    tooltip: { trigger: 'axis', valueFormatter: (interval) => withUnit(Number(interval), unit, 4) },
    xAxis: {
      type: 'value',
      name: 'Time',
      min: 'dataMin',
      max: 'dataMax',
      minInterval: 1,
      axisLabel: { formatter: (time: number) => formatClock(time), showMinLabel: false, showMaxLabel: false },
      axisPointer: { label: { formatter: ({ value }) => formatClock(Number(value), 2) } },
    },
    yAxis: { type: 'value', name: `Interval, ${unit}`, nameGap: 8, scale: true, splitNumber: 3 },
    series: {
      type: 'line',
      color: colour,
      symbol: 'circle',
      symbolSize: 4,
      showSymbol: data.length <= MOST_DOTS,
      lineStyle: { width: 1 },
      data,
    },
  }
}
