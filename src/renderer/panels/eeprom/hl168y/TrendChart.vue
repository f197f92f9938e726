<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed } from 'vue'
import type { Dated, FoundSlot } from '@shared/protocols/hl168y/dates'
import ChartView from '../../../components/ChartView.vue'

const props = defineProps<{ readings: readonly Dated<FoundSlot>[] }>()
const SERIES = [
  { field: 'systolic', name: 'Systolic', symbol: 'triangle' },
  { field: 'diastolic', name: 'Diastolic', symbol: 'rect' },
  { field: 'pulse', name: 'Pulse', symbol: 'circle' },
] as const

const option = computed<EChartsOption>(() => ({
  useUTC: true,
  grid: { left: 40, right: 20, top: 28, bottom: 22 },
  legend: {},
  tooltip: { trigger: 'axis' },
  xAxis: {
    type: 'time',
    splitLine: { show: false },
    axisLabel: { formatter: { year: '{yyyy}', month: '{d} {MMM}', day: '{d} {MMM}' } },
  },
  yAxis: { type: 'value', name: 'mmHg; pulse in /min', nameTextStyle: { align: 'left' }, scale: true, splitNumber: 4 },
  series: SERIES.map(({ field, name, symbol }) => ({
    type: 'line',
    name,
    symbol,
    symbolSize: 6,
    lineStyle: { width: 1.5, type: field === 'pulse' ? 'dashed' : 'solid' },
    data: props.readings.flatMap(({ timeMs, reading }) => (timeMs === null ? [] : [[timeMs, reading[field]]])),
  })),
}))
</script>

<template>
  <ChartView :option="option" label="Trend of the readings" />
</template>
