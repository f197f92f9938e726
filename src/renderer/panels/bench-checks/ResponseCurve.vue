<script setup lang="ts">
import { Download, X } from '@lucide/vue'
import type { EChartsOption } from 'echarts'
import { computed } from 'vue'
import { decibels, referencePoint } from '@shared/analysis/bench-checks/frequency-response'
import type { Sine } from '@shared/analysis/bench-checks/sine-fit'
import { type CheckResult, dropResponsePoint } from '@shared/api/bench-checks'
import type { SourceSummary } from '@shared/api/session'
import { configureSimulator } from '@shared/api/sources'
import { filterGain } from '@shared/protocols/ads1292r/registers/meaning'
import { csvRow } from '@shared/util/csv'
import { withUnit } from '@shared/util/format'
import ChartView from '../../components/ChartView.vue'
import SchemaForm from '../../components/SchemaForm.vue'
import { saveAs } from '../../host/download'
import { call } from '../../host/workbench'
import { deviceOf } from '../../state/session'
import { palette } from '../../state/theme'

const props = defineProps<{ source: SourceSummary; result: CheckResult; listening: boolean; hearing: Sine | null }>()
const CURVE_STEPS = 60

const rows = computed(() => {
  const { points, sampleRate } = props.result
  const reference = referencePoint(points, sampleRate)
  return points.map((point) => ({ ...point, level: decibels(point, reference ?? point) }))
})

const option = computed((): EChartsOption => {
  const rate = props.result.sampleRate
  const curve = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => (rate / 2) ** (step / CURVE_STEPS))
  const { muted, accent } = palette.value
  return {
    grid: { left: 30, right: 26, top: 24, bottom: 20 },
    legend: {},
    xAxis: { type: 'log', name: 'Hz', nameGap: 6, min: 1, max: rate / 2, axisLine: { onZero: false } },
    yAxis: { type: 'value', name: 'dB', nameGap: 8, min: ({ min }) => 3 * Math.floor(min / 3), max: 3, interval: 3 },
    series: [
      {
        type: 'line',
        name: 'chip’s filter',
        color: muted,
        symbol: 'none',
        lineStyle: { width: 1 },
        data: curve.map((hertz) => [hertz, 20 * Math.log10(filterGain(hertz, rate))]),
      },
      {
        type: 'scatter',
        name: 'measured',
        color: accent,
        symbolSize: 7,
        data: rows.value.map(({ frequency, level }) => [Math.max(1, frequency), level]),
      },
    ],
  }
})

const generatorFields = computed(
  () => deviceOf(props.source.device)?.simulatorFields.filter(({ key }) => key.startsWith('generator')) ?? [],
)

function save(): void {
  const lines = rows.value.map(({ frequency, amplitude, level }) =>
    csvRow([frequency, amplitude, level].map((value) => Number(value.toFixed(5)))),
  )
  saveAs('frequency-response.csv', csvRow(['frequency [Hz]', 'amplitude [mV]', 'level [dB]']) + lines.join(''))
}
</script>

<template>
  <template v-if="listening">
    <p class="notice">
      {{
        hearing
          ? `Hearing ${withUnit(hearing.frequency, 'Hz', 4)} at ${withUnit(hearing.amplitude, 'mV', 3)}.`
          : 'No steady sine yet.'
      }}
      Hold each step until its point appears.
    </p>
    <SchemaForm
      v-if="source.link?.controls"
      :fields="generatorFields"
      :values="source.link.controls"
      @change="call(configureSimulator, { sourceId: source.id, controls: $event })"
    />
  </template>
  <ChartView class="curve" label="Amplitude against frequency" :option="option" />
  <details v-if="rows.length > 0">
    <summary>Points ({{ rows.length }})</summary>
    <table>
      <tbody>
        <tr v-for="{ frequency, amplitude, level } in rows" :key="frequency">
          <td class="number">{{ withUnit(frequency, 'Hz', 4) }}</td>
          <td class="number">{{ amplitude.toFixed(3) }} mV</td>
          <td class="number">{{ level.toFixed(2) }} dB</td>
          <td class="number">
            <button
              class="icon quiet"
              :aria-label="`Remove the point at ${withUnit(frequency, 'Hz', 4)}`"
              @click="call(dropResponsePoint, { sourceId: source.id, frequency })"
            >
              <X />
            </button>
          </td>
        </tr>
      </tbody>
    </table>
    <button @click="save"><Download />Save as CSV</button>
  </details>
</template>

<style scoped>
.curve {
  flex: none;
  height: 160px;
}
td {
  padding: 0;
}
table {
  margin-bottom: 6px;
}
</style>
