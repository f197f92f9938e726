<script setup lang="ts">
import { computed } from 'vue'
import { measuredDrift } from '@shared/analysis/pressure/calibration/drift'
import { standingFailure } from '@shared/analysis/pressure/calibration/standing-failure'
import { verdictOf, verify } from '@shared/analysis/pressure/calibration/verification'
import type { Calibration } from '@shared/model/calibration'
import { METHOD_NAMES, signed } from '@shared/reports/pressure/calibration-words'
import { formatNumber, localMinute } from '@shared/util/format'
import { inForce, toneOf } from '../pressure-state'

/** `history` is oldest first. */
const props = defineProps<{ history: readonly Calibration[]; currentId: string }>()
const chosen = defineModel<string>({ required: true })

function resultOf(record: Calibration): { pass: boolean | null; result: string } {
  const { pass, tests } = verify(record)
  const failure = standingFailure(record, props.history)
  if (failure) return { pass: false, result: `${verdictOf(pass)}; failed on ${localMinute(failure.createdAt)}` }
  const failed = tests.filter((test) => test.pass === false).map(({ name }) => name.toLowerCase())
  return { pass, result: verdictOf(pass) + (failed.length > 0 ? `: ${failed.join(', ')}` : '') }
}

const rows = computed(() =>
  props.history
    .map((record, at, all) => ({
      ...record,
      ...resultOf(record),
      drift: at > 0 ? measuredDrift(all[at - 1], record) : null,
      total: at > 0 ? measuredDrift(all[0], record) : null,
    }))
    .reverse(),
)
</script>

<template>
  <div class="card history">
    <table aria-label="History of the sensor">
      <thead>
        <tr>
          <th>Date</th>
          <th>Method</th>
          <th>Result</th>
          <th class="number">Gain</th>
          <th class="number">Offset</th>
          <th class="number" title="What the earlier calibration indicates at this one’s zero">
            Zero drift, mmHg (since first)
          </th>
          <th class="number" title="By how much the earlier calibration overstates a span">
            Span drift, % (since first)
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in rows" :key="row.id">
          <td>
            <button class="quiet" :aria-current="row.id === currentId" @click="chosen = row.id">
              {{ localMinute(row.createdAt) }}
            </button>
            <span v-if="row.id === inForce?.id" class="badge good">in force</span>
          </td>
          <td>{{ METHOD_NAMES[row.method] }}{{ row.inBoard ? ' of the board' : '' }}</td>
          <td :class="toneOf(row.pass)">{{ row.result }}</td>
          <td class="number">{{ formatNumber(row.gain, 6) }}</td>
          <td class="number">{{ formatNumber(row.offset, 6) }}</td>
          <td v-for="key in ['zero', 'spanPercent'] as const" :key="key" class="number">
            {{ signed(row.drift?.[key] ?? null) }}
            <span v-if="row.total" class="muted">({{ signed(row.total[key]) }})</span>
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.history {
  flex: none;
  max-height: 26vh;
  padding: 4px 8px;
  overflow: auto;
}
button {
  height: 22px;
  margin-right: 6px;
}
button:not([aria-current='true']) {
  color: var(--accent);
}
</style>
