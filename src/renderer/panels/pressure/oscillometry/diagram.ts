import type { EChartsOption } from 'echarts'
import type { BeatPoint, Oscillometry } from '@shared/analysis/pressure/oscillometry/result'
import { CURVE_RATE } from '@shared/analysis/pressure/oscillometry/cuff-curve'
import { MAX_PEAK } from '@shared/analysis/pressure/oscillometry/read-envelope'
import type { CuffView } from '@shared/api/pressure/oscillometry'
import { palette } from '../../../state/theme'
import { axisAcross, axisUp, type Rule, rules } from '../charts'

const PRESSURES = [
  ['systolic', 'Systolic', 2],
  ['mean', 'Mean', 3],
  ['diastolic', 'Diastolic', 1],
] as const

/** It breaks off in each of `gaps`. */
function line({ start, values }: NonNullable<CuffView['pressure']>, color: string, gaps: Oscillometry['steps'] = []) {
  const data = Array.from(values, (value, at) => [start + at / CURVE_RATE, value])
  const indexAt = (time: number): number => Math.round((time - start) * CURVE_RATE)
  for (const { from, to } of gaps) for (const point of data.slice(indexAt(from), indexAt(to))) point[1] = NaN
  return {
    type: 'line' as const,
    data,
    showSymbol: false,
    silent: true,
    color,
    lineStyle: { width: 1 },
  }
}

/** A rule for each pressure that was found. */
function found(result: Oscillometry, place: (pressure: number) => Partial<Rule>): Rule[] {
  return PRESSURES.flatMap(([key, title, colour]) => {
    const pressure = result[key]
    return pressure === null
      ? []
      : [{ name: `${title} ${pressure.toFixed(0)}`, colour: palette.value.traces[colour], ...place(pressure) }]
  })
}

const usedOf = ({ beats }: Oscillometry): BeatPoint[] => beats.filter(({ envelope }) => envelope !== null)

/** A beat is judged by its neighbours on both sides, so none is marked as left out before the ramp is over. */
const goodOf = ({ result, measuring }: CuffView): readonly BeatPoint[] => (measuring ? result.beats : usedOf(result))

/** The top of the pulse axes. A spike from the valve is clipped, so that it does not flatten the pulses. */
const pulseTop = (view: CuffView): number =>
  Math.ceil(2.4 * Math.max(0.4, ...goodOf(view).map(({ amplitude }) => Math.min(amplitude, MAX_PEAK)))) / 2

/** The beats that do not count, kept within the axis. */
function leftOut(view: CuffView, color: string, across: (beat: BeatPoint) => number) {
  const top = pulseTop(view)
  const beats = view.measuring ? [] : view.result.beats.filter(({ envelope }) => envelope === null)
  const data = beats.map((beat) => [across(beat), Math.min(beat.amplitude, top)])
  return { type: 'scatter' as const, name: 'Left out', symbol: 'diamond', symbolSize: 9, silent: true, color, data }
}

/** The cuff pressure over the extracted pulses, on one time axis. */
export function timeDiagram(view: CuffView): EChartsOption {
  const { pressure, result } = view
  if (!pressure) return {}
  const { traces, muted, danger } = palette.value
  const nearest = (wanted: number): number =>
    usedOf(result).reduce((best, beat) =>
      Math.abs(beat.pressure - wanted) < Math.abs(best.pressure - wanted) ? beat : best,
    ).time
  const span = { min: Math.floor(pressure.start), max: Math.ceil(pressure.start + pressure.values.length / CURVE_RATE) }
  const edges = { showMinLabel: false, showMaxLabel: false }
  const below = { xAxisIndex: 1, yAxisIndex: 1 }
  // Rules in time, with no words: the envelope's diagram names them in the same colours.
  const moments = rules(found(result, (at) => ({ xAxis: nearest(at), name: ' ' })))
  return {
    grid: [
      { left: 38, right: 10, top: 24, bottom: '54%' },
      { left: 38, right: 10, top: '55%', bottom: 36 },
    ],
    xAxis: [
      { type: 'value', ...span, axisLabel: { show: false }, axisTick: { show: false }, axisLine: { onZero: false } },
      { ...axisAcross('Time (s)'), ...span, axisLabel: edges, gridIndex: 1 },
    ],
    yAxis: [
      { ...axisUp('Cuff pressure (mmHg)'), min: 0, splitNumber: 4 },
      { ...axisUp('Pulses (mmHg)'), gridIndex: 1, min: -0.5, max: pulseTop(view), splitNumber: 3, axisLabel: edges },
    ],
    series: [
      { ...line(pressure, traces[0]), markLine: moments },
      ...(result.pulses ? [{ ...line(result.pulses, muted, result.steps), ...below, markLine: moments }] : []),
      { ...leftOut(view, danger, ({ time }) => time), ...below },
    ],
  }
}

/** Each beat's amplitude against cuff pressure, with the envelope and the thresholds that cut it. */
export function envelopeDiagram(view: CuffView): EChartsOption {
  const { result } = view
  const { traces, muted, danger } = palette.value
  const { thresholds } = result
  const top = pulseTop(view)
  const used = usedOf(result).sort((one, other) => one.pressure - other.pressure)
  const dots = goodOf(view).map(({ pressure, amplitude }) => [pressure, amplitude])
  const share = (height: number): string => `${(height / (thresholds?.peak ?? 1)).toFixed(2)} × peak`
  const heights: Rule[] = thresholds
    ? [
        { yAxis: thresholds.systolic, name: share(thresholds.systolic), colour: traces[2] },
        {
          yAxis: thresholds.diastolic,
          name: share(thresholds.diastolic),
          colour: traces[1],
          position: 'insideStartTop',
        },
      ]
    : []
  const pressures = found(result, (xAxis) => ({ xAxis, position: 'insideStartTop' }))
  return {
    legend: { itemWidth: 12 },
    grid: { left: 38, right: 14, top: 40, bottom: 36 },
    xAxis: { ...axisAcross('Cuff pressure (mmHg)'), scale: true },
    yAxis: { ...axisUp('Amplitude (mmHg)'), min: 0, max: top },
    series: [
      { type: 'scatter', name: 'Beats', symbolSize: 5, color: muted, data: dots },
      leftOut(view, danger, ({ pressure }) => pressure),
      {
        type: 'line',
        name: 'Envelope',
        showSymbol: false,
        color: traces[0],
        data: used.map(({ pressure, envelope }) => [pressure, envelope]),
        markLine: rules([...heights, ...pressures]),
      },
    ],
  }
}
