<script setup lang="ts">
import { Trash } from '@lucide/vue'
import type { EChartsOption } from 'echarts'
import { computed } from 'vue'
import { type CheckedPoint, verdictOf, verify } from '@shared/analysis/pressure/calibration/verification'
import type { Calibration } from '@shared/model/calibration'
import { boardFinding } from '@shared/reports/pressure/board-command'
import { groundsOf, hundredths, signed, verificationFacts } from '@shared/reports/pressure/calibration-words'
import { errorReach, roundTicks } from '@shared/reports/pressure/error-plot'
import { clamp } from '@shared/util/clamp'
import { formatNumber } from '@shared/util/format'
import ChartView from '../../components/ChartView.vue'
import { palette } from '../../state/theme'
import { axisAcross, axisUp, rules } from './charts'
import { toneOf } from './pressure-state'

const props = defineProps<{ calibration: Calibration; removable?: boolean }>()
const emit = defineEmits<{ remove: [index: number] }>()
const verification = computed(() => verify(props.calibration))
const finding = computed(() => boardFinding(props.calibration))

/** A gauge's -0.1 or 300.2 must not add a whole empty step to the axis. */
function referenceAxis(points: readonly CheckedPoint[]) {
  if (points.length < 2) return {}
  const references = points.map(({ reference }) => reference)
  const ticks = roundTicks(Math.min(...references), Math.max(...references))
  const [low, high] = [Math.min(...references, ...ticks), Math.max(...references, ...ticks)]
  const margin = 0.02 * (high - low)
  const atTicks = { customValues: ticks }
  return { min: low - margin, max: high + margin, axisTick: atTicks, axisLabel: atTicks, splitLine: { show: false } }
}

// A draft is sent anew several times a second: the chart is drawn again only when its content changes.
const plotted = computed(() =>
  JSON.stringify([verification.value.points, props.calibration.limit, props.calibration.unit]),
)
const option = computed((): EChartsOption => {
  const [points, limit, unit] = JSON.parse(plotted.value) as [CheckedPoint[], number | null, string]
  const { traces, danger, muted } = palette.value
  const going = (down: boolean) =>
    points.filter(({ direction }) => (direction === 'down') === down).map(({ reference, error }) => [reference, error])
  const reach = errorReach(points, limit)
  const asFound = points.flatMap(({ reference, asFoundError }) =>
    asFoundError === null ? [] : [[reference, clamp(asFoundError, -reach, reach)]],
  )
  const limits =
    limit === null ? [] : [limit, -limit].map((yAxis) => ({ yAxis, name: `limit ${signed(yAxis)}`, colour: danger }))
  const triangles = { type: 'scatter', symbol: 'triangle', symbolSize: 10 } as const
  return {
    legend: { itemWidth: 9 },
    grid: { left: 36, right: 14, top: 28, bottom: 36 },
    xAxis: { ...axisAcross(`Reference (${unit})`), ...referenceAxis(points) },
    yAxis: { ...axisUp(`Error (${unit})`), min: -reach, max: reach },
    series: [
      { ...triangles, name: 'Going up', color: traces[1], data: going(false), markLine: rules(limits) },
      { ...triangles, name: 'Coming down', symbol: 'path://M0 0H10L5 10Z', color: traces[2], data: going(true) },
      ...(asFound.length > 0
        ? [
            {
              type: 'scatter',
              name: 'As found',
              symbol: 'emptyCircle',
              symbolSize: 7,
              color: muted,
              data: asFound,
            } as const,
          ]
        : []),
    ],
  }
})
</script>

<template>
  <section class="card stack" aria-label="Verification">
    <div class="row head">
      <h2 :class="toneOf(verification.pass)">
        <span role="status">{{ verdictOf(verification.pass) }}</span>
      </h2>
      <div class="grow grounds">
        <small v-for="ground in groundsOf(verification)" :key="ground">{{ ground }}</small>
      </div>
      <slot />
    </div>
    <p v-if="finding" class="notice" :class="toneOf(finding.took)">{{ finding.text }}</p>
    <div class="columns">
      <ChartView :option="option" label="Error against reference" />
      <dl>
        <div v-for="[name, value] in verificationFacts(verification, calibration)" :key="name">
          <dt class="muted">{{ name }}</dt>
          <dd>{{ value }}</dd>
        </div>
      </dl>
    </div>
    <table v-if="verification.points.length > 0" aria-label="Points">
      <thead>
        <tr>
          <th class="number">Reference ({{ calibration.unit }})</th>
          <th>Going</th>
          <th class="number">Raw</th>
          <th class="number">As-found error</th>
          <th class="number">As-left error</th>
          <th>Result</th>
          <td v-if="removable" />
        </tr>
      </thead>
      <tbody>
        <tr v-for="(point, at) in verification.points" :key="at">
          <td class="number">{{ hundredths(point.reference) }}</td>
          <td>{{ point.direction }}</td>
          <td class="number">{{ formatNumber(point.raw, 6) }}</td>
          <td class="number">{{ signed(point.asFoundError) }}</td>
          <td class="number">{{ signed(point.error) }}</td>
          <td :class="{ danger: point.pass === false }">
            {{ point.fitted && point.pass !== false ? 'Fitted' : verdictOf(point.pass) }}
          </td>
          <td v-if="removable" class="number">
            <button
              v-if="at > 1 || calibration.method === 'verification'"
              class="quiet"
              :aria-label="`Remove point ${at + 1}`"
              @click="emit('remove', at)"
            >
              <Trash />Remove
            </button>
            <button
              v-else
              class="quiet"
              title="Goes back to this step, and drops the points after it"
              :aria-label="`Redo from here, point ${at + 1}`"
              @click="emit('remove', at)"
            >
              Redo from here
            </button>
          </td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<style scoped>
.head {
  gap: 12px;
}
.grounds {
  display: grid;
}
h2 {
  white-space: nowrap;
}
.columns {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 212px;
  gap: 14px;
  min-height: max(190px, 26vh);
}
dl > div + div {
  margin-top: 3px;
}
dt {
  font-size: 12px;
}
td > button {
  height: 18px;
  color: var(--accent);
}
</style>
