<script setup lang="ts">
import { Download, Trash } from '@lucide/vue'
import { cuffHistory, forgetResults, type KeptResult } from '@shared/api/pressure/oscillometry'
import { csvRow } from '@shared/util/csv'
import { localMinute } from '@shared/util/format'
import { saveAs } from '../../../host/download'
import { call, useTopic } from '../../../host/workbench'
import { FIGURES } from './figures'

const history = useTopic(cuffHistory)

/** Empty for a result of version 1, which does not say. */
const rampOf = ({ stepwise }: KeptResult): string => (stepwise === undefined ? '' : stepwise ? 'stepwise' : 'even')

function methodOf({ options }: KeptResult, phase: string): string {
  const names = { ratio: `Ratio ${options.systolicRatio}/${options.diastolicRatio}`, s: 'S', hycon: 'HYCON' }
  return `${names[options.method]}, ${phase}`
}

function exportCsv(): void {
  const figures = FIGURES.map(([, title, unit]) => `${title.toLowerCase()} [${unit}]`)
  const heading = ['time', ...figures, 'method', 'source', 'ramp', 'warnings']
  const rows = history.value.map((result) => [
    result.measuredAt,
    ...FIGURES.map(([key]) => Number(result[key].toFixed(1))),
    methodOf(result, result.phase),
    result.source,
    rampOf(result),
    result.warnings?.join(' ') ?? '',
  ])
  saveAs('blood-pressure.csv', [heading, ...rows].map((row) => csvRow(row)).join(''))
}
</script>

<template>
  <section v-if="history.length > 0" class="card stack tight">
    <div class="row">
      <h2 class="grow">History</h2>
      <button @click="exportCsv"><Download />Export CSV</button>
    </div>
    <table aria-label="History of results">
      <thead>
        <tr>
          <th>Time</th>
          <th v-for="[key, title, unit] in FIGURES" :key="key" class="number" :title="unit">{{ title }}</th>
          <th>Method</th>
          <th>Source</th>
          <th>Warnings</th>
          <td />
        </tr>
      </thead>
      <tbody>
        <tr v-for="result in history" :key="result.id">
          <td>{{ localMinute(result.measuredAt) }}</td>
          <td v-for="[key] in FIGURES" :key="key" class="number">{{ result[key].toFixed(0) }}</td>
          <td>{{ methodOf(result, result.stepwise ? 'stepwise deflation' : result.phase) }}</td>
          <td class="clip source" :title="result.source">{{ result.source }}</td>
          <td class="warnings">{{ result.warnings?.join(' ') }}</td>
          <td class="number">
            <button
              class="quiet"
              :aria-label="`Remove the result of ${localMinute(result.measuredAt)}`"
              @click="call(forgetResults, { ids: [result.id] })"
            >
              <Trash />Remove
            </button>
          </td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<style scoped>
.source {
  max-width: 160px;
}
.warnings {
  max-width: 320px;
  white-space: normal;
}
td > button {
  height: 18px;
  color: var(--accent);
}
</style>
