<script setup lang="ts">
import { Download, Upload } from '@lucide/vue'
import { computed, ref, useTemplateRef } from 'vue'
import { exportCalibrations, importCalibrations, MAX_CALIBRATION_FILE_BYTES } from '@shared/api/pressure/records'
import type { Calibration } from '@shared/model/calibration'
import { plural } from '@shared/util/format'
import ChoiceField from '../../../components/ChoiceField.vue'
import { saveAs } from '../../../host/download'
import { call } from '../../../host/workbench'
import { inForce, shown, useCalibrations } from '../pressure-state'
import CalibrationRecord from './CalibrationRecord.vue'
import SensorHistory from './SensorHistory.vue'

const stored = useCalibrations()
const picker = useTemplateRef('picker')
const imported = ref('')
const isStored = ({ id }: Calibration): boolean => stored.value?.some((record) => record.id === id) ?? false

/** A recording holds its own calibration, which may not be in this computer's store. */
const all = computed(() =>
  [...(stored.value ?? []), ...(inForce.value && !isStored(inForce.value) ? [inForce.value] : [])].sort(
    (one, other) => Date.parse(one.createdAt) - Date.parse(other.createdAt),
  ),
)
const current = computed(() => {
  const withId = (wanted?: string) => all.value.find(({ id }) => id === wanted)
  return withId(shown.calibrationId) ?? withId(inForce.value?.id) ?? all.value.at(-1)
})
const sensors = computed(() =>
  [...new Set(all.value.map(({ sensor }) => sensor))]
    .sort()
    .map((sensor) => ({ value: sensor, label: sensor || 'Unnamed' })),
)
const history = computed(() => all.value.filter(({ sensor }) => sensor === current.value?.sensor))

function showSensor(wanted: string): void {
  shown.calibrationId = all.value.findLast(({ sensor }) => sensor === wanted)?.id ?? ''
}

async function importFile(): Promise<void> {
  const file = picker.value?.files?.[0]
  if (!file || !picker.value) return
  // One byte past the limit is enough to be refused.
  const bytes = new Uint8Array(await file.slice(0, MAX_CALIBRATION_FILE_BYTES + 1).arrayBuffer())
  picker.value.value = imported.value = ''
  const { added, known } = await call(importCalibrations, { name: file.name, bytes })
  imported.value = `Imported ${plural(added, 'calibration')}${known > 0 ? `; ${known} known already` : ''}.`
}

async function exportFile(name: string, records: readonly Calibration[]): Promise<void> {
  saveAs(`${name}.json`, await call(exportCalibrations, { ids: records.filter(isStored).map(({ id }) => id) }))
}
</script>

<template>
  <div class="row">
    <ChoiceField
      v-if="current"
      class="sensor"
      label="Sensor"
      :choices="sensors"
      :model-value="current.sensor"
      @update:model-value="showSensor"
    />
    <span class="grow muted" role="status">{{ imported }}</span>
    <input ref="picker" type="file" accept=".json" hidden aria-label="Calibration file" @change="importFile" />
    <button @click="picker?.click()"><Upload />Import…</button>
    <button :disabled="!history.some(isStored)" @click="exportFile(`${current?.sensor}-history`, history)">
      <Download />Export this sensor
    </button>
    <button :disabled="!stored?.length" @click="exportFile('calibrations', all)"><Download />Export all</button>
  </div>
  <template v-if="current">
    <SensorHistory v-model="shown.calibrationId" :history="history" :current-id="current.id" />
    <CalibrationRecord :key="current.id" :calibration="current" :stored="isStored(current)" />
  </template>
  <p v-else-if="stored" class="card empty">No calibrations yet. Calibrate a sensor, or import a calibration file.</p>
</template>

<style scoped>
.sensor {
  max-width: 360px;
}
</style>
