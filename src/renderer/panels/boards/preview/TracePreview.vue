<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed, ref } from 'vue'
import type { Capture } from '@shared/analysis/boards/capture'
import { previewChannels } from '@shared/analysis/boards/preview'
import type { BoardLayout } from '@shared/protocols/board/layout'
import { formatNumber } from '@shared/util/format'
import ChartView from '../../../components/ChartView.vue'
import { palette } from '../../../state/theme'
import { colourOfChannel } from '../colours'

const props = defineProps<{ layout: BoardLayout; capture: Capture; side: 'first' | 'last' }>()
const LANES = 4
const MAX_POINTS = 1500
const AXIS_PERCENT = 10

const decoded = computed(() => previewChannels(props.layout, props.capture))
const pages = computed(() => Math.ceil(props.layout.channels.length / LANES))
const turns = ref(0)
const page = computed(() => turns.value % Math.max(1, pages.value))
const lanes = computed(() => props.layout.channels.slice(page.value * LANES, (page.value + 1) * LANES))

const option = computed((): EChartsOption => {
  const { channels, isTimed } = decoded.value
  const all = lanes.value.map(({ spec }) => channels.find((channel) => channel.spec.name === spec.name)?.points ?? [])
  const fastest = all.reduce((most, points) => (points.length > most.length ? points : most), [])
  const span = props.side === 'first' ? fastest.slice(0, MAX_POINTS) : fastest.slice(-MAX_POINTS)
  const [start, end] = [span.at(0)?.[0] ?? 0, span.at(-1)?.[0] ?? 1]
  const height = (100 - AXIS_PERCENT) / lanes.value.length
  const isLast = (lane: number): boolean => lane === lanes.value.length - 1
  return {
    grid: all.map((_, lane) => ({
      left: 64,
      right: 14,
      top: `${lane * height + 4}%`,
      height: `${height - 6}%`,
      outerBoundsMode: 'none',
    })),
    xAxis: all.map((_, lane) => ({
      gridIndex: lane,
      min: 0,
      max: end - start || 1,
      axisLine: { show: false },
      axisTick: { show: false },
      axisLabel: {
        show: isLast(lane),
        showMaxLabel: false,
        formatter: (time: number) => `${formatNumber(time)}${isTimed ? ' s' : ''}`,
      },
    })),
    yAxis: lanes.value.map(({ spec }, lane) => ({
      gridIndex: lane,
      scale: true,
      splitNumber: 1,
      axisLine: { show: false },
      axisTick: { show: false },
      axisLabel: {
        formatter: (value: number) => (Math.abs(value) >= 1e7 ? value.toExponential(1) : formatNumber(value, 4)),
      },
      name: spec.unit ? `${spec.name} (${spec.unit})` : spec.name,
      nameGap: -13,
      nameTextStyle: {
        align: 'left',
        padding: [1, 4],
        color: palette.value.text,
        backgroundColor: palette.value.background,
      },
      z: 5,
      splitLine: { show: false },
    })),
    series: lanes.value.map((channel, lane) => {
      const data = all[lane]
        .filter(([time]) => time >= start && time <= end)
        .map(([time, value]) => [time - start, value])
      const color = colourOfChannel(channel)
      return {
        type: 'line',
        xAxisIndex: lane,
        yAxisIndex: lane,
        data,
        color,
        showSymbol: data.length < 30,
        silent: true,
        lineStyle: { width: 1.2 },
      }
    }),
  }
})
</script>

<template>
  <template v-if="decoded.channels.length > 0">
    <ChartView class="trace" :option="option" :label="`Trace of ${lanes.map(({ spec }) => spec.name).join(', ')}`" />
    <div v-if="pages > 1 || !decoded.isTimed || decoded.warnings.length > 0" class="row">
      <small class="grow warning">{{
        decoded.isTimed ? decoded.warnings[0] : 'There is no rate, so the axis counts samples.'
      }}</small>
      <button v-if="pages > 1" @click="turns = page + 1">Next channels ({{ page + 1 }} of {{ pages }})</button>
    </div>
  </template>
</template>

<style scoped>
.trace {
  flex: 1.1 1 0;
  border: 1px solid var(--border);
  border-radius: 5px;
  background: var(--plot);
}
</style>
