<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { onBeforeUnmount, useTemplateRef, watch } from 'vue'
import { palette } from '../state/theme'
import { useSize } from '../state/use-size'
import { type Chart, createChart } from './echarts'

/** A themed chart for panels, with line, scatter and bar series. Give it a height. */
const props = defineProps<{ option: EChartsOption; label: string }>()
const element = useTemplateRef('element')
const size = useSize(element)
let chart: Chart | undefined

function draw(): void {
  chart?.setOption(
    { animation: false, grid: { left: 52, right: 16, top: 28, bottom: 38 }, ...props.option },
    { notMerge: true },
  )
}

function create(): void {
  chart?.dispose()
  chart = element.value && size.width > 0 && size.height > 0 ? createChart(element.value) : undefined
  draw()
}

watch(palette, create)
watch(() => props.option, draw)
watch(size, () => (chart ? chart.resize() : create()))
onBeforeUnmount(() => chart?.dispose())
</script>

<template>
  <div ref="element" class="chart" role="img" :aria-label="label" />
</template>

<style scoped>
.chart {
  min-width: 0;
  min-height: 100px;
  overflow: hidden;
  contain: size;
}
</style>
