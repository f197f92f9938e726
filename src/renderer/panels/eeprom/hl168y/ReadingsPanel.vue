<script setup lang="ts">
import { Download } from '@lucide/vue'
import { computed } from 'vue'
import { fetchSlots } from '@shared/api/eeprom'
import type { SourceSummary } from '@shared/api/session'
import { dateReadings, MAX_YEAR, MIN_YEAR } from '@shared/protocols/hl168y/dates'
import { toSpreadsheet } from '@shared/protocols/hl168y/spreadsheet'
import { plural } from '@shared/util/format'
import ChoiceField from '../../../components/ChoiceField.vue'
import NumberField from '../../../components/NumberField.vue'
import CopyButton from '../../../components/CopyButton.vue'
import { saveAs } from '../../../host/download'
import { call } from '../../../host/workbench'
import { memory, useMoment } from '../memory-state'
import MomentBar from '../MomentBar.vue'
import { dates, STYLE_CHOICES } from './date-choices'
import ReadingsTable from './ReadingsTable.vue'
import TrendChart from './TrendChart.vue'

const props = defineProps<{ source: SourceSummary }>()
const { result: table, error } = useMoment(
  () => null,
  () => call(fetchSlots, { sourceId: props.source.id, step: memory.step }),
)
const readings = computed(() => dateReadings(table.value?.readings ?? [], dates.year))
const dated = computed(() => readings.value.filter(({ timeMs }) => timeMs !== null).length)
const summary = computed(() => {
  const { empty = 0, count = null, leftOut = 0 } = table.value ?? {}
  const parts = [
    plural(dated.value, 'reading'),
    empty > 0 && plural(empty, 'empty slot'),
    count !== null && `the monitor counts ${count}`,
    leftOut > 0 && `${leftOut} older ones are only in the traffic`,
  ]
  return parts.filter(Boolean).join(', ')
})
const asRows = computed(() => toSpreadsheet(readings.value, dates.style, '\t'))
</script>

<template>
  <p v-if="error" class="notice danger" role="alert">{{ error }}</p>
  <div v-else-if="table" class="panel stack readings">
    <div class="row wrap">
      <NumberField
        label="Year of the newest"
        :min="MIN_YEAR"
        :max="MAX_YEAR"
        :model-value="dates.year"
        @update:model-value="dates.year = Math.round($event ?? dates.year)"
      />
      <ChoiceField v-model="dates.style" label="Dates" :choices="STYLE_CHOICES" />
      <span class="grow" />
      <CopyButton :disabled="dated === 0" title="Copy as rows for a spreadsheet" :text="asRows" />
      <button :disabled="dated === 0" @click="saveAs('readings.csv', toSpreadsheet(readings, dates.style, ','))">
        <Download />Save CSV
      </button>
    </div>
    <MomentBar :moment="table" />
    <TrendChart v-if="dated > 0" class="trend" :readings="readings" />
    <div class="list">
      <ReadingsTable v-if="readings.length + table.faulty.length > 0" :readings="readings" :faulty="table.faulty" />
      <p v-else class="empty">No readings so far. Take one, or step through the monitor’s memory.</p>
    </div>
    <div class="row">
      <small class="grow" role="status">{{ summary }}</small><small v-if="dated > 0"
        >Pick a value to see its bytes.</small
      >
    </div>
  </div>
</template>

<style scoped>
.readings {
  height: 100%;
  min-height: 340px;
}
.trend {
  flex: 2 1 0;
}
.list {
  flex: 3 1 0;
  overflow: auto;
}
</style>
