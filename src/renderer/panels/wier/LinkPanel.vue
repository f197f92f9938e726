<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed, ref } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { linkHistory } from '@shared/api/wier'
import { rssiState } from '@shared/protocols/gatt/decoder'
import { formatClock } from '@shared/util/format'
import ChartView from '../../components/ChartView.vue'
import ChoiceField from '../../components/ChoiceField.vue'
import LinkConditions from '../../components/LinkConditions.vue'
import { call } from '../../host/workbench'
import { position, sessionId, stateOf } from '../../state/session'
import { palette } from '../../state/theme'
import { useQuery } from '../../state/use-query'
import RangeTest from './RangeTest.vue'

const SPANS = [
  { value: 60, label: '1 min' },
  { value: 300, label: '5 min' },
  { value: 3600, label: '1 h' },
  { value: null, label: 'All' },
]

const props = defineProps<{ source: SourceSummary }>()
const seconds = ref<number | null>(60)
const history = useQuery(
  // RSSI goes on changing while the stream, and the position with it, stands still.
  () => [sessionId.value, props.source.id, seconds.value, Math.floor(position.value), stateOf(props.source, rssiState)],
  () => call(linkHistory, { sourceId: props.source.id, seconds: seconds.value }),
  250,
)

const option = computed((): EChartsOption => {
  const points = history.result.value ?? []
  const { accent, warning } = palette.value
  const line = { type: 'line', showSymbol: false, silent: true } as const
  return {
    grid: { left: 44, right: 40, top: 26, bottom: 22 },
    xAxis: {
      type: 'value',
      min: 'dataMin',
      max: 'dataMax',
      minInterval: 1,
      axisLine: { onZero: false },
      axisLabel: { formatter: (time: number) => formatClock(time) },
    },
    yAxis: [
      {
        type: 'value',
        name: 'RSSI, dBm',
        nameGap: 10,
        nameTextStyle: { color: accent },
        min: -120,
        max: -20,
        interval: 20,
      },
      {
        type: 'value',
        name: 'Loss, %',
        nameGap: 10,
        nameTextStyle: { color: warning },
        min: 0,
        max: lossScale.value,
        interval: lossScale.value / 5,
      },
    ],
    series: [
      { ...line, color: accent, data: points.map(([time, rssi]) => [time, rssi]) },
      {
        ...line,
        color: warning,
        yAxisIndex: 1,
        areaStyle: { opacity: 0.2 },
        data: points.map(([time, , loss]) => [time, loss]),
      },
    ],
  }
})

const lossScale = computed(() => {
  const worst = Math.max(0, ...(history.result.value ?? []).map(([, , loss]) => loss ?? 0))
  return [5, 25, 50].find((scale) => worst <= scale) ?? 100
})
</script>

<template>
  <div class="link">
    <div class="history">
      <ChartView class="grow" :option="option" label="RSSI and packet loss over time" />
      <div class="row span"><ChoiceField v-model="seconds" label="Show" :choices="SPANS" /></div>
    </div>
    <div class="stack tight beside">
      <LinkConditions :source="source" />
      <RangeTest class="grow" :source="source" />
    </div>
  </div>
</template>

<style scoped>
.link {
  display: grid;
  grid-template-columns: minmax(0, 1fr) minmax(0, 1fr);
  gap: 12px;
  height: 100%;
  padding: 6px 12px;
}
.history {
  position: relative;
  display: flex;
}
.beside {
  min-height: 0;
}
.span {
  position: absolute;
  top: -3px;
  left: 50%;
  translate: -50%;
}
</style>
