import type { EChartsOption, LineSeriesOption } from 'echarts'
import { HANN_BANDWIDTH_BINS } from '@shared/analysis/spectrum'
import type { SpectrumView } from '@shared/api/spectrum'
import { formatNumber } from '@shared/util/format'
import { palette } from '../../state/theme'

export interface SpectrumStyle {
  /** `density` reads right for noise, and `rms` for a tone. */
  readonly scale: 'density' | 'rms'
  readonly logFrequency: boolean
}

export interface SpectrumLine {
  readonly spectrum: SpectrumView
  readonly name: string
  readonly unit: string
  readonly colour: string
}

// Anything further below the top is rounding, and would only squeeze the rest.
const DECADES = 7

function levelsOf({ binHz, density }: SpectrumView, scale: SpectrumStyle['scale']): Float64Array {
  return density.subarray(1).map((power) => Math.sqrt(power * (scale === 'rms' ? HANN_BANDWIDTH_BINS * binHz : 1)))
}

/** The first line is the channel's own. One in another unit gets an axis on the right. */
export function spectrumChart(lines: readonly SpectrumLine[], { scale, logFrequency }: SpectrumStyle): EChartsOption {
  const units = [...new Set(lines.map(({ unit }) => unit))]
  const levelUnit = (unit: string): string => `${unit || 'units'}${scale === 'rms' ? ' RMS' : '/√Hz'}`
  const { binHz, mains } = lines[0].spectrum
  const { warning } = palette.value
  const series = lines.map(({ spectrum, name, unit, colour }, order): LineSeriesOption => {
    const levels = levelsOf(spectrum, scale)
    const floor = Math.max(...levels) / 10 ** DECADES
    return {
      type: 'line',
      name,
      z: 3 - order,
      color: colour,
      yAxisIndex: units.indexOf(unit),
      showSymbol: false,
      lineStyle: { width: 1 },
      tooltip: { valueFormatter: (level) => `${formatNumber(Number(level), 4)} ${levelUnit(unit)}` },
      data: Array.from(levels, (level, at) => [(at + 1) * spectrum.binHz, Math.max(level, floor)]),
    }
  })
  series[0].markLine = {
    silent: true,
    symbol: 'none',
    lineStyle: { color: warning },
    // Inside the grid, since the axis's title stands above it.
    label: { color: warning, formatter: `${mains?.nominal} Hz mains`, align: 'left', offset: [5, 20] },
    data: mains ? [{ xAxis: mains.frequency }] : [],
  }
  return {
    grid: { left: 62, right: units.length > 1 ? 74 : 44, top: 22, bottom: 20 },
    tooltip: { trigger: 'axis' },
    xAxis: {
      type: logFrequency ? 'log' : 'value',
      name: 'Hz',
      nameGap: units.length > 1 ? 50 : 15,
      min: logFrequency ? 10 ** Math.floor(Math.log10(binHz)) : 0,
      max: Math.max(...lines.map(({ spectrum }) => (spectrum.density.length - 1) * spectrum.binHz)),
      axisLabel: { formatter: (hz: number) => formatNumber(hz, 4) },
    },
    yAxis: units.map((unit, at) => ({
      type: 'log',
      name: levelUnit(unit),
      nameGap: 8,
      // With fewer, a span of seven decades is rounded out to twenty.
      splitNumber: 6,
      splitLine: { show: at === 0 },
      axisLabel: {
        hideOverlap: true,
        formatter: (level: number) => (level < 1e-3 ? level.toExponential(0) : formatNumber(level, 3)),
      },
    })),
    series,
  }
}
