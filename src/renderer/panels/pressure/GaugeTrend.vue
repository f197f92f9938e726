<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed, shallowRef, watch } from 'vue'
import type { Gauge } from '@shared/api/pressure/gauge'
import ChartView from '../../components/ChartView.vue'
import { axisAcross, axisUp } from './charts'
import { inShownUnit, limits } from './pressure-state'

/** The readings that the gauge has shown lately, to see it settle or leak. */
const props = defineProps<{ gauge: Gauge; seconds: number }>()
const seen = shallowRef<{ time: number; value: number | null }[]>([])

watch(
  () => props.gauge,
  ({ value, calibrated }, before) => {
    const time = performance.now() / 1000
    const kept = calibrated === before.calibrated ? seen.value.filter((old) => old.time > time - props.seconds) : []
    seen.value = [...kept, { time, value }]
  },
)

const option = computed((): EChartsOption => {
  const { calibrated } = props.gauge
  const now = seen.value.at(-1)?.time ?? 0
  const data = seen.value.map(({ time, value }) => [
    time - now,
    value !== null && calibrated ? inShownUnit(value) : value,
  ])
  return {
    grid: { left: 64, right: 14, top: 28, bottom: 36 },
    xAxis: { ...axisAcross('Time (s)'), min: -props.seconds, max: 0 },
    yAxis: { ...axisUp(`Reading (${calibrated ? limits.value.unit : 'raw'})`), scale: true },
    series: [{ type: 'line', showSymbol: false, silent: true, data }],
  }
})
</script>

<template>
  <div class="card"><ChartView class="trend" :option="option" label="Recent readings" /></div>
</template>

<style scoped>
.trend {
  height: 36vh;
}
</style>
