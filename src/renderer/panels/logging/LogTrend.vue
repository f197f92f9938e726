<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed, ref } from 'vue'
import { type LogPlan, logTrend, type TrendPoint } from '@shared/api/logging'
import ChartView from '../../components/ChartView.vue'
import TabBar from '../../components/TabBar.vue'
import { call } from '../../host/workbench'
import { useQuery } from '../../state/use-query'

const props = defineProps<{ id: string; plan: LogPlan; taken: number }>()
const MOST_DOTS = 150
const REDRAW_MS = 500
const TIME_UNITS = [
  ['h', 3600],
  ['min', 60],
] as const

const shown = ref('0')
const tabs = computed(() => props.plan.columns.map(({ label }, column) => ({ id: String(column), title: label })))
const { result } = useQuery(
  () => ({ id: props.id, column: Number(shown.value), taken: props.taken }),
  async ({ id, column }) => ({ column, points: await call(logTrend, { id, column }) }),
  REDRAW_MS,
)

/** A steady value gets a scale of a few of its last digits, or what lies below them would look like a trend. */
function leastScale(points: readonly TrendPoint[], decimals: number): { min?: number; max?: number } {
  const steps = points.flatMap(([, value]) => (value === null ? [] : Math.round(value * 10 ** decimals)))
  const [low, high] = [Math.min(...steps), Math.max(...steps)]
  return steps.length > 0 && high - low < 2 ? { min: (low - 2) / 10 ** decimals, max: (high + 2) / 10 ** decimals } : {}
}

const option = computed((): EChartsOption => {
  const { column = 0, points = [] } = result.value ?? {}
  const { label, unit, decimals } = props.plan.columns[column]
  const [timeUnit, seconds] = TIME_UNITS.find(([, size]) => (points.at(-1)?.[0] ?? 0) >= 3 * size) ?? ['s', 1]
  const data = points.map(([time, value]) => [Number((time / seconds).toFixed(3)), value ?? NaN])
  return {
    tooltip: { trigger: 'axis' },
    xAxis: { type: 'value', name: `Time from the start (${timeUnit})`, nameLocation: 'middle', nameGap: 22 },
    yAxis: { type: 'value', name: unit, scale: true, splitNumber: 4, ...leastScale(points, decimals) },
    series: [{ type: 'line', name: label, data, showSymbol: data.length <= MOST_DOTS, symbol: 'circle' }],
  }
})
</script>

<template>
  <TabBar v-model="shown" label="Value in the trend" :tabs="tabs" />
  <ChartView class="trend" :option="option" :label="`Trend of ${plan.columns[Number(shown)].label}`" />
</template>

<style scoped>
.trend {
  flex: 0 0 34%;
}
</style>
