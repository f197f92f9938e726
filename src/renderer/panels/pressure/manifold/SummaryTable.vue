<script setup lang="ts">
import { Download } from '@lucide/vue'
import { computed } from 'vue'
import { describeRange, testedRange } from '@shared/analysis/pressure/calibration/coverage'
import { hundredths } from '@shared/reports/pressure/calibration-words'
import { outcomeOf, type SensorOutcome } from '@shared/reports/pressure/summary'
import { formatNumber, NO_VALUE } from '@shared/util/format'
import { toneOf } from '../pressure-state'
import { saveCertificate } from '../sensors/files'

/** While points are being taken, a sensor that is not verified yet needs no reason. */
const props = defineProps<{ sensors: readonly SensorOutcome[]; saved: boolean; taking: boolean }>()
const chosen = defineModel<number>({ required: true })
const rows = computed(() => props.sensors.map((sensor) => ({ ...sensor, ...outcomeOf(sensor) })))
</script>

<template>
  <table aria-label="Summary">
    <thead>
      <tr>
        <th>Sensor</th>
        <th>Channel</th>
        <th>Result</th>
        <th class="number">Largest error</th>
        <th class="number">Range</th>
        <th class="number">Gain</th>
        <th class="number">Offset</th>
        <th v-if="saved"><span class="spoken">Certificate</span></th>
      </tr>
    </thead>
    <tbody v-for="(row, at) in rows" :key="at">
      <tr>
        <td>
          <button class="quiet" :aria-current="at === chosen" title="Show its points" @click="chosen = at">
            <span class="clip">{{ row.serial }}</span>
          </button>
        </td>
        <td class="clip name" :title="row.channel">{{ row.channel }}</td>
        <td :class="toneOf(row.pass)">
          <strong>{{ taking && !row.record && !row.fault ? 'Waiting' : row.verdict }}</strong>
        </td>
        <td class="number">{{ row.maxError === null ? NO_VALUE : `${hundredths(row.maxError)} mmHg` }}</td>
        <td class="number">{{ row.verification ? describeRange(testedRange(row.verification.points)) : NO_VALUE }}</td>
        <td class="number">{{ formatNumber((row.record?.inBoard ?? row.record)?.gain ?? null, 6) }}</td>
        <td class="number">{{ hundredths((row.record?.inBoard ?? row.record)?.offset ?? null) }}</td>
        <td v-if="saved" class="number">
          <button
            v-if="row.record"
            class="quiet"
            :aria-label="`Certificate of ${row.serial}`"
            @click="saveCertificate(row.record)"
          >
            <Download />Certificate
          </button>
        </td>
      </tr>
      <tr v-if="row.reason && !(taking && row.pass === null && !row.record?.missed)">
        <td />
        <td class="reason" :colspan="saved ? 7 : 6">
          <small>{{ row.reason }}</small>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
tbody {
  border-bottom: 1px solid var(--grid);
}
td {
  border: 0;
  white-space: nowrap;
}
.name {
  max-width: 190px;
}
.reason {
  padding-top: 0;
  white-space: normal;
}
button {
  display: inline-flex;
  align-items: center;
  max-width: 150px;
  height: 22px;
  vertical-align: middle;
}
button:not([aria-current='true']) {
  color: var(--accent);
}
</style>
