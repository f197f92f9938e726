<script setup lang="ts">
import { Trash } from '@lucide/vue'
import type { EChartsOption } from 'echarts'
import { computed, ref } from 'vue'
import { errorOn, valueOn } from '@shared/analysis/linear-fit'
import * as api from '@shared/api/pulse'
import type { SourceSummary } from '@shared/api/session'
import type { Reading } from '@shared/model/reading'
import { messageOf } from '@shared/util/errors'
import { formatNumber, NO_VALUE, plural, localMinute } from '@shared/util/format'
import ChartView from '../../components/ChartView.vue'
import ModalDialog from '../../components/ModalDialog.vue'
import NumberField from '../../components/NumberField.vue'
import ReadingTile from '../../components/ReadingTile.vue'
import { call } from '../../host/workbench'
import { useQuery } from '../../state/use-query'

const props = defineProps<{ source: SourceSummary; shown: readonly Reading[] }>()
const emit = defineEmits<{ close: [] }>()
const sourceId = props.source.id
const reference = ref<number | null>(null)
const raw = ref<number | null>(null)
const fault = ref('')
const { result, refresh } = useQuery(
  () => props.source.settings.sensor,
  () => call(api.glucoseState, { sourceId }),
)
const references = computed(() => result.value?.references ?? [])
const fit = computed(() => result.value?.fit)

async function change(work: Promise<void>): Promise<void> {
  fault.value = await work.then(() => '', messageOf)
  refresh()
}

async function add(): Promise<void> {
  if (reference.value === null) return void (fault.value = 'Type what the reference meter reads.')
  await change(call(api.addGlucoseReference, { sourceId, reference: reference.value, raw: raw.value ?? undefined }))
  if (!fault.value) reference.value = raw.value = null
}

const option = computed((): EChartsOption => {
  const line = fit.value
  const onLine = line?.points.map((point) => [point.raw, valueOn(line, point.raw)]) ?? []
  return {
    legend: {},
    xAxis: { type: 'value', name: 'Optical density', nameLocation: 'middle', nameGap: 22, scale: true, splitNumber: 4 },
    yAxis: { type: 'value', name: 'mg/dL', scale: true },
    series: [
      { type: 'scatter', name: 'References', data: references.value.map((one) => [one.raw, one.reference]) },
      { type: 'line', name: 'Fit', showSymbol: false, data: onLine.sort(([one], [other]) => one - other) },
    ],
  }
})
</script>

<template>
  <ModalDialog
    :title="`Glucose fit for the sensor “${source.settings.sensor}”`"
    wide
    @close="emit('close')"
    @submit="add"
  >
    <p class="notice warning">
      <strong>Experimental.</strong> Glucose from optical density is unproven. Never act on this estimate.
    </p>
    <div class="halves">
      <div class="stack">
        <NumberField
          v-model="reference"
          label="Reference meter"
          unit="mg/dL"
          :min="1"
          :max="api.MAX_GLUCOSE"
          nullable
        />
        <NumberField
          v-model="raw"
          label="At optical density"
          unit="OD"
          :min="1e-6"
          :max="1"
          nullable
          placeholder="as now"
        />
        <div class="row end">
          <button>Add the reading</button>
          <button
            type="button"
            class="primary"
            :disabled="references.length < api.LEAST_REFERENCES"
            @click="change(call(api.fitGlucose, { sourceId }))"
          >
            Fit the line
          </button>
        </div>
        <p v-if="fault" class="notice danger" role="alert">{{ fault }}</p>
        <div class="list">
          <table>
            <thead>
              <tr>
                <th>Taken</th>
                <th class="number">OD</th>
                <th class="number">mg/dL</th>
                <th class="number">Error</th>
                <th><span class="spoken">Actions</span></th>
              </tr>
            </thead>
            <tbody>
              <tr v-for="one in references" :key="one.id">
                <td>{{ localMinute(one.takenAtMs) }}</td>
                <td class="number">{{ one.raw.toFixed(5) }}</td>
                <td class="number">{{ one.reference }}</td>
                <td class="number">{{ fit ? (Math.round(10 * errorOn(fit, one)) / 10).toFixed(1) : NO_VALUE }}</td>
                <td>
                  <button type="button" class="quiet" @click="change(call(api.removeGlucoseReference, { id: one.id }))">
                    <Trash />Remove
                  </button>
                </td>
              </tr>
            </tbody>
          </table>
        </div>
      </div>
      <div class="stack">
        <div class="halves">
          <ReadingTile v-for="reading in shown" :key="reading.id" :reading="reading" size="large" />
        </div>
        <ChartView class="line" :option="option" label="Reference glucose against optical density" />
        <p v-if="fit" role="status">
          Fitted to {{ plural(fit.points.length, 'reading') }}: {{ formatNumber(fit.gain, 4) }} × OD
          {{ fit.offset < 0 ? '−' : '+' }} {{ formatNumber(Math.abs(fit.offset), 4) }}, with an error of
          {{ formatNumber(result?.fitError ?? null, 2) }} mg/dL.
        </p>
        <p v-else class="muted">Add {{ api.LEAST_REFERENCES }} or more readings at different levels, then fit.</p>
      </div>
    </div>
  </ModalDialog>
</template>

<style scoped>
.halves {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 18px;
}
.list {
  max-height: 250px;
  overflow-y: auto;
  white-space: nowrap;
}
.line {
  height: 230px;
}
</style>
