import type { EChartsOption } from 'echarts'
import { HANN_BANDWIDTH_BINS } from '@shared/analysis/spectrum'
import type { SpectrumView } from '@shared/api/spectrum'
import { formatNumber } from '@shared/util/format'
import { palette } from '../../state/theme'

export interface SpectrumStyle {
  /** `density` reads right for noise, and `rms` for a tone. */
  readonly scale: 'density' | 'rms'
  readonly logFrequency: boolean
  readonly unit: string
  readonly colour: string
}

// Anything further below the top is rounding, and would only squeeze the rest.
const DECADES = 7

export function spectrumChart({ binHz, density, mains }: SpectrumView, style: SpectrumStyle): EChartsOption {
  const { scale, logFrequency, colour } = style
  const unit = `${style.unit || 'units'}${scale === 'rms' ? ' RMS' : '/√Hz'}`
  const levels = density
    .subarray(1)
    .map((power) => Math.sqrt(power * (scale === 'rms' ? HANN_BANDWIDTH_BINS * binHz : 1)))
  const floor = Math.max(...levels) / 10 ** DECADES
  const { warning } = palette.value
  return {
    grid: { left: 62, right: 44, top: 22, bottom: 20 },
    tooltip: { trigger: 'axis', valueFormatter: (level) => `${formatNumber(Number(level), 4)} ${unit}` },
    xAxis: {
      type: logFrequency ? 'log' : 'value',
      name: 'Hz',
      min: logFrequency ? 10 ** Math.floor(Math.log10(binHz)) : 0,
      max: levels.length * binHz,
      axisLabel: { formatter: (hz: number) => formatNumber(hz, 4) },
    },
    yAxis: {
      type: 'log',
      name: unit,
      nameGap: 8,
      splitNumber: 3,
      axisLabel: { formatter: (level: number) => (level < 1e-3 ? level.toExponential(0) : formatNumber(level, 3)) },
    },
    series: {
      type: 'line',
      color: colour,
      showSymbol: false,
      lineStyle: { width: 1 },
      data: Array.from(levels, (level, at) => [(at + 1) * binHz, Math.max(level, floor)]),
      markLine: {
        silent: true,
        symbol: 'none',
        lineStyle: { color: warning },
        label: { color: warning, formatter: `${mains?.nominal} Hz mains` },
        data: mains ? [{ xAxis: mains.frequency }] : [],
      },
    },
  }
}
