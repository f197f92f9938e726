<script setup lang="ts">
import { Download } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import * as api from '@shared/api/wier'
import { csvRow } from '@shared/util/csv'
import { NO_VALUE } from '@shared/util/format'
import { saveAs } from '../../host/download'
import { call, useTopic } from '../../host/workbench'
import { session, sessionId } from '../../state/session'
import { useQuery } from '../../state/use-query'

const props = defineProps<{ source: SourceSummary }>()
const label = ref('')
const all = useTopic(api.runningRanges)
const running = computed(() => props.source.link && all.value.find(({ sourceId }) => sourceId === props.source.id))
const query = useQuery(
  () => [sessionId.value, props.source.id, session.value?.events],
  () => call(api.rangeResults, { sourceId: props.source.id }),
  500,
)
const results = computed(() => query.result.value ?? [])

function save(): void {
  const keys = api.rangeResult.keyof().options
  const rows = results.value.map((result) =>
    keys.map((key) => (key === 'interrupted' ? Number(result[key]) : result[key])),
  )
  saveAs('range-test.csv', [keys, ...rows].map((row) => csvRow(row)).join(''))
}
</script>

<template>
  <div class="stack tight range">
    <form class="row" @submit.prevent="call(api.startRange, { sourceId: source.id, label })">
      <template v-if="running">
        <span class="clip grow" role="timer">{{ running.secondsLeft }} s left: {{ running.label }}</span>
        <button type="button" @click="call(api.cancelRange, { sourceId: source.id })">Cancel</button>
      </template>
      <input
        v-else-if="source.link"
        v-model="label"
        class="grow"
        aria-label="Place or distance"
        placeholder="Range test: name the place"
        required
        maxlength="80"
      />
      <!-- It stays in its place while measuring, so that a second click does not land on Cancel. -->
      <button v-if="source.link" :disabled="source.link.state !== 'open' || Boolean(running)">
        Measure {{ api.RANGE_SECONDS }} s
      </button>
      <button v-if="results.length > 0" type="button" @click="save"><Download />Save CSV</button>
    </form>
    <div v-if="results.length > 0" class="results" tabindex="0">
      <table aria-label="Range measurements">
        <thead>
          <tr>
            <th>Place</th>
            <th class="number">RSSI, dBm</th>
            <th class="number">Lost packets</th>
            <th class="number">Loss, %</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(result, index) in results.toReversed()" :key="index">
            <td class="place">
              {{ result.label }} <span v-if="result.interrupted" class="badge warning">interrupted</span>
            </td>
            <td class="number">{{ result.rssiMean?.toFixed(1) ?? NO_VALUE }}</td>
            <td class="number">{{ result.lostPackets }} of {{ result.lostPackets + result.receivedPackets }}</td>
            <td class="number">{{ result.lossPercent.toFixed(1) }}</td>
          </tr>
        </tbody>
      </table>
    </div>
    <small v-else-if="source.link">Put the sensor at a distance, and measure RSSI and loss there.</small>
    <small v-else>This file holds no range measurements.</small>
  </div>
</template>

<style scoped>
.range {
  min-height: 0;
}
.number {
  white-space: nowrap;
}
.results {
  overflow-y: auto;
}
.place {
  overflow-wrap: anywhere;
}
</style>
