<script setup lang="ts">
import { computed, ref } from 'vue'
import {
  bringReferenceIntoView,
  listReferenceMarkers,
  type ReferenceSummary,
  shiftReference,
} from '@shared/api/compare'
import { listMarkers } from '@shared/api/session'
import type { Marker } from '@shared/model/event'
import ChoiceField from '../../components/ChoiceField.vue'
import NumberField from '../../components/NumberField.vue'
import { call } from '../../host/workbench'
import { countsSamples, formatPosition } from '../../plot/axis'
import { spanInView } from '../../plot/compare-with'
import { isInView, lookAt } from '../../plot/navigation'
import { plot } from '../../plot/plot-state'
import { file, session } from '../../state/session'
import { useQuery } from '../../state/use-query'

const props = defineProps<{ reference: ReferenceSummary }>()

/** A point to align by, in the time of its own recording. */
interface Moment {
  readonly value: string
  readonly label: string
  readonly time: number
  /** A marker's label. */
  readonly name?: string
}

const { result: markers, refresh } = useQuery(
  () => session.value?.markers,
  () => Promise.all([call(listReferenceMarkers, {}), call(listMarkers, { offset: 0, count: 1000, only: 'markers' })]),
)

const marked = (list: readonly Marker[] = []): Moment[] =>
  list.map(({ id, label, time }) => ({
    value: `marker ${id}`,
    label: `${label} (${formatPosition(time, 1)})`,
    name: label,
    time,
  }))

const underCursors = (shift: number | null): Moment[] =>
  plot.cursors.flatMap((time, at) =>
    time === null || shift === null ? [] : [{ value: 'AB'[at], label: `Cursor ${'AB'[at]}`, time: time - shift }],
  )

const start = (time: number): Moment => ({ value: 'start', label: 'Start', time })

const theirs = computed(() => [
  ...marked(markers.value?.[0]),
  ...underCursors(props.reference.shift).reverse(),
  start(props.reference.start),
])
const ours = computed(() => [
  ...marked(markers.value?.[1]),
  ...underCursors(0),
  start(file.value?.firstSampleTime ?? session.value?.start ?? 0),
])

const chosen = ref<{ theirs?: string; ours?: string }>({})
const moved = computed(() => theirs.value.find(({ value }) => value === chosen.value.theirs) ?? theirs.value[0])
const target = computed(
  () =>
    ours.value.find(({ value }) => value === chosen.value.ours) ??
    ours.value.findLast(({ name }) => name !== undefined && name === moved.value.name) ??
    ours.value[0],
)

const shown = computed(() => (props.reference.shift === null ? null : Number(props.reference.shift.toFixed(6))))

async function shift(seconds: number | null): Promise<void> {
  if (seconds !== null) await call(shiftReference, { seconds })
}

async function align(): Promise<void> {
  const { time } = target.value
  const cursor = ['A', 'B'].indexOf(moved.value.value)
  await shift(time - moved.value.time)
  // The cursor stays on its point of the reference, so that aligning again changes nothing.
  if (cursor >= 0) plot.cursors[cursor] = time
  if (!isInView(time)) lookAt(time + plot.span * (target.value.value === 'start' ? 1 : 0.5))
}
</script>

<template>
  <h3>Alignment</h3>
  <NumberField
    label="Shift"
    :unit="countsSamples ? 'samples' : 's'"
    placeholder="Moves with the plot"
    nullable
    :model-value="shown"
    @update:model-value="shift"
  />
  <div class="pair" @focusin="refresh">
    <ChoiceField
      label="Put the reference’s"
      :choices="theirs"
      :model-value="moved.value"
      @update:model-value="chosen.theirs = $event"
    />
    <ChoiceField
      label="on this plot’s"
      :choices="ours"
      :model-value="target.value"
      @update:model-value="chosen.ours = $event"
    />
  </div>
  <div class="row">
    <button @click="align">Align</button>
    <button @click="call(bringReferenceIntoView, spanInView())">
      {{ file ? 'Bring into view' : 'Keep in view' }}
    </button>
  </div>
  <small>
    Hold Shift and drag in the plot to move the reference.
    <template v-if="reference.staysInView">It stays in view while the plot runs.</template>
  </small>
</template>

<style scoped>
.pair {
  display: contents;
}
</style>
