<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed, reactive } from 'vue'
import { spo2On } from '@shared/analysis/ppg/optics'
import type { SourceSummary } from '@shared/api/session'
import { configureSource } from '@shared/api/sources'
import type { Reading } from '@shared/model/reading'
import { monitorSettings } from '@shared/protocols/ppg-monitor/settings'
import ChartView from '../../components/ChartView.vue'
import ModalDialog from '../../components/ModalDialog.vue'
import NumberField from '../../components/NumberField.vue'
import { call } from '../../host/workbench'

const props = defineProps<{ source: SourceSummary; ratio?: Reading }>()
const emit = defineEmits<{ close: [] }>()
const curveOf = monitorSettings.pick({ spo2Constant: true, spo2Linear: true, spo2Square: true })
const curve = reactive(curveOf.parse(props.source.settings))
const ratioNow = computed(() => props.ratio?.value ?? null)

const option = computed((): EChartsOption => {
  const point = (ratio: number): number[] => [ratio, spo2On(curve, ratio)]
  return {
    legend: {},
    xAxis: { type: 'value', name: 'R', nameLocation: 'middle', nameGap: 22, min: 0.2, max: 2 },
    yAxis: { type: 'value', name: 'SpO2 (%)', min: 50, max: 110 },
    series: [
      { type: 'line', name: 'Curve', showSymbol: false, data: Array.from({ length: 41 }, (_, at) => point(at / 20)) },
      { type: 'scatter', name: 'Now', data: ratioNow.value === null ? [] : [point(ratioNow.value)] },
    ],
  }
})

async function save(): Promise<void> {
  await call(configureSource, { sourceId: props.source.id, settings: curve })
  emit('close')
}
</script>

<template>
  <ModalDialog title="SpO2 curve" @close="emit('close')" @submit="save">
    <p>SpO2 = a + b R + c R², where R is the AC/DC of red over that of infrared.</p>
    <NumberField v-model="curve.spo2Constant" label="a" unit="%" />
    <NumberField v-model="curve.spo2Linear" label="b" unit="%" />
    <NumberField v-model="curve.spo2Square" label="c" unit="%" />
    <ChartView class="curve" :option="option" label="SpO2 against R" />
    <small>The default is a textbook line. Each sensor needs its own curve, and the error shown leaves that out.</small>
    <template #actions>
      <button type="button" @click="Object.assign(curve, curveOf.parse({}))">Default</button>
      <button class="primary">Save</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.curve {
  height: 220px;
}
</style>
