<script setup lang="ts">
import { computed, ref } from 'vue'
import { type OscillometryOptions, phaseOf } from '@shared/analysis/pressure/oscillometry/result'
import { cuffOptions, type CuffView, keepResult, setCuffOptions, viewCuff } from '@shared/api/pressure/oscillometry'
import type { Reading } from '@shared/model/reading'
import { formatClock } from '@shared/util/format'
import ChartView from '../../../components/ChartView.vue'
import ChoiceField from '../../../components/ChoiceField.vue'
import NumberField from '../../../components/NumberField.vue'
import ReadingTile from '../../../components/ReadingTile.vue'
import { call, useTopic } from '../../../host/workbench'
import { file, position } from '../../../state/session'
import { useQuery } from '../../../state/use-query'
import { channel, channelSource, openTool, useTicks } from '../pressure-state'
import { envelopeDiagram, timeDiagram } from './diagram'
import { FIGURES } from './figures'
import ResultHistory from './ResultHistory.vue'

const props = defineProps<{ channelId: string }>()
const METHODS = [
  { value: 'ratio', label: 'Ratio' },
  { value: 's', label: 'S (mean of the largest beat)' },
  { value: 'hycon', label: 'HYCON (S during inflation)' },
] as const
const RATIOS = [
  ['systolicRatio', 'Systolic ratio'],
  ['diastolicRatio', 'Diastolic ratio'],
] as const

const options = useTopic(cuffOptions)
const index = ref<number | null>(null)
const ticks = useTicks(500)
const reading = ref(true)
const { result: answer, error } = useQuery(
  // A file stays as it is, once it has been read.
  () => [
    index.value,
    options.value,
    channel.value?.setup,
    file.value && Math.floor(position.value),
    (!file.value || reading.value) && ticks.value,
  ],
  async () => {
    const found = await call(viewCuff, { channelId: props.channelId, index: index.value })
    reading.value = found === null
    return found
  },
  200,
)

/** While the cuff is on its ramp, the beats are drawn and nothing is concluded from them. */
const view = computed((): CuffView | null => {
  const open = {
    systolic: null,
    diastolic: null,
    mean: null,
    heartRate: null,
    thresholds: null,
    refusal: null,
    warnings: [],
  }
  return answer.value?.measuring
    ? { ...answer.value, result: { ...answer.value.result, ...open } }
    : (answer.value ?? null)
})
const diagrams = computed(() => view.value?.pressure && [timeDiagram(view.value), envelopeDiagram(view.value)])
const tiles = computed(() =>
  FIGURES.map(([id, label, unit]): Reading => ({
    id,
    sourceId: '',
    quantity: id,
    label,
    unit,
    value: view.value?.result[id] ?? null,
    decimals: 0,
    age: 0,
  })),
)
const cycles = computed(() => [
  { value: null, label: file.value ? 'At the replay position' : 'Latest' },
  ...(view.value?.cycles ?? []).map(({ from, to }, value) => ({
    value,
    label: `${formatClock(Math.max(0, from))} to ${formatClock(to)}`,
  })),
])
const needsCalibration = computed(
  () => !file.value && view.value?.hasUnit === false && view.value.result.refusal?.cause === 'bad-signal',
)
const waiting = computed(() => !file.value && view.value?.result.refusal?.cause === 'no-ramp')

const change = (changes: Partial<OscillometryOptions>) => call(setCuffOptions, { ...options.value, ...changes })
</script>

<template>
  <div class="row wrap settings">
    <ChoiceField
      label="Method"
      :choices="METHODS"
      :model-value="options.method"
      @update:model-value="change({ method: $event })"
    />
    <template v-if="options.method === 'ratio'">
      <NumberField
        v-for="[key, label] in RATIOS"
        :key="key"
        :label="label"
        :min="0.1"
        :max="0.95"
        :model-value="options[key]"
        @update:model-value="change({ [key]: $event })"
      />
    </template>
  </div>
  <p v-if="error" class="notice danger" role="alert">{{ error }}</p>
  <section v-else-if="view" class="card stack" aria-label="Measurement">
    <div class="row">
      <ReadingTile v-for="tile in tiles" :key="tile.id" :reading="tile" />
      <div class="stack tight grow">
        <div v-if="cycles.length > 2" class="row end">
          <ChoiceField v-model="index" label="Cycle" :choices="cycles" />
        </div>
        <div v-if="view.result.diastolic !== null" class="row end">
          <small>During {{ phaseOf(view.result) }}</small>
          <button v-if="file || !view.hasUnit" @click="call(keepResult, { channelId, index: view.index })">
            Add to history
          </button>
        </div>
      </div>
    </div>
    <p v-if="view.measuring" class="notice" role="status">Measuring…</p>
    <p v-else-if="waiting" class="notice" role="status">
      Waiting for the cuff to inflate.
      <template v-if="channelSource?.simulated"
        >On the practice rig, choose
        {{ options.method === 'hycon' ? '“arm, inflating”' : 'one of the arms under “Rig”' }}.</template
      >
    </p>
    <div v-else-if="view.result.refusal" class="notice danger row" role="alert">
      <span class="grow">{{ view.result.refusal.message }}</span>
      <button v-if="needsCalibration" @click="openTool('calibrate')">Go to Calibrate</button>
    </div>
    <p v-else-if="!file && !view.hasUnit" class="notice" role="status">
      Only a channel with a unit of pressure adds its results to the history by itself.
    </p>
    <p v-for="warning in view.result.warnings" :key="warning" class="notice warning">{{ warning }}</p>
    <div v-if="diagrams" class="diagrams">
      <ChartView :option="diagrams[0]" label="Cuff pressure and extracted pulses" />
      <ChartView :option="diagrams[1]" label="Envelope and thresholds" />
    </div>
  </section>
  <p v-else class="card empty">Reading the channel…</p>
  <ResultHistory />
</template>

<style scoped>
.settings {
  gap: 6px 16px;
}
.diagrams {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 12px;
  height: max(300px, 45vh);
}
</style>
