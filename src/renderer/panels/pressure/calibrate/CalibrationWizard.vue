<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue'
import type { z } from 'zod'
import * as api from '@shared/api/pressure/gauge'
import { FAR_OFF_MMHG } from '@shared/model/pressure'
import { call } from '../../../host/workbench'
import DetailsForm from '../DetailsForm.vue'
import FitAndLimit from '../FitAndLimit.vue'
import GaugeTrend from '../GaugeTrend.vue'
import { changeLimits, openTool } from '../pressure-state'
import StepList from '../procedures/StepList.vue'
import VerificationView from '../VerificationView.vue'
import DiscardPoints from './DiscardPoints.vue'
import PointTaker from './PointTaker.vue'

const props = defineProps<{ channelId: string; run: api.RunStatus; gauge: api.Gauge }>()
const emit = defineEmits<{ changed: [] }>()

const STEPS = { zero: 'Zero', span: 'Span', check: 'Check', save: 'Save' }
const { channelId } = props
const saving = ref(false)
const asking = ref<{ points: number; action: () => Promise<void> } | null>(null)
const step = computed(() => (saving.value && props.run.draft ? 'save' : props.run.step))
const steps = computed(() => Object.entries(STEPS).slice(props.run.verifyOnly ? 2 : 0))
watch(
  () => props.run.step,
  () => (saving.value = false),
)

async function act(work: Promise<unknown>): Promise<void> {
  await work
  emit('changed')
}

const change = (changes: Omit<z.input<typeof api.changeRun.args>, 'channelId'>) =>
  act(call(api.changeRun, { channelId, ...changes }))
const remove = (index: number) => act(call(api.removePoint, { channelId, index }))

const take = () => act(call(api.takePoint, { channelId }))

/** One Enter takes the point, unless the reading is far from what was typed: the pump may not be there yet. */
async function enter(): Promise<boolean> {
  const { gauge, run } = await call(api.pressureStatus, { channelId })
  if (!run || gauge.problem) return false
  if (gauge.calibrated && Math.abs((gauge.value ?? Infinity) - run.reference) > FAR_OFF_MMHG) return false
  await take()
  return true
}

const cancel = () => act(call(api.cancelRun, { channelId }))

/** Asks first if `action` would drop any points. */
async function discard(points: number, action: () => Promise<void>): Promise<void> {
  if (points > 0) asking.value = { points, action }
  else await action()
}

function removeOrRedo(index: number): Promise<void> {
  const dropped = !props.run.verifyOnly && index < 2 ? props.run.points - index : 1
  return discard(dropped > 1 ? dropped : 0, () => remove(index))
}

async function back(): Promise<void> {
  if (step.value === 'save') saving.value = false
  else await remove(0)
}

const form = useTemplateRef('form')

async function save(): Promise<void> {
  const invalid = form.value?.querySelector<HTMLElement>('[aria-invalid=true]')
  if (invalid) return invalid.focus()
  openTool('sensors', (await call(api.saveRun, { channelId })).id)
}
</script>

<template>
  <div class="row">
    <ol class="row" aria-label="Steps">
      <li v-for="([id, title], at) in steps" :key="id" :aria-current="id === step ? 'step' : undefined">
        {{ at + 1 }} {{ title }}
      </li>
    </ol>
    <span class="grow clip muted">Sensor {{ run.sensor }}</span>
    <!-- Each button keeps its place, so that a second click never lands on the next step's. -->
    <button @click="discard(run.points, cancel)">Cancel</button>
    <button :disabled="step !== 'span' && step !== 'save'" @click="back">Back</button>
    <button :disabled="step !== 'check' || run.points === 0" @click="saving = true">Next: save</button>
  </div>
  <StepList v-if="run.procedure && step !== 'save'" :procedure="run.procedure" :points="run.draft?.points ?? []" />
  <section v-if="step === 'save' && run.draft" ref="form" class="card stack">
    <DetailsForm :details="run.draft.details" :created-at="run.draft.createdAt" @change="change({ details: $event })" />
    <div class="row end"><button class="primary" @click="save">Save and apply</button></div>
  </section>
  <PointTaker v-else :run="run" :gauge="gauge" :enter="enter" @reference="change({ reference: $event })" @take="take" />
  <p v-for="warning in run.warnings" :key="warning" class="notice warning" role="alert">{{ warning }}</p>
  <VerificationView v-if="run.draft" :calibration="run.draft" removable @remove="removeOrRedo">
    <FitAndLimit
      :fit="run.verifyOnly ? null : run.fit"
      :limit="run.draft.limit"
      :fixed="run.procedure !== null"
      @fit="change({ fit: $event })"
      @limit="changeLimits({ errorLimit: $event })"
    />
  </VerificationView>
  <GaugeTrend v-else :gauge="gauge" :seconds="30" />
  <DiscardPoints v-if="asking" :points="asking.points" @close="asking = null" @discard="asking.action" />
</template>

<style scoped>
ol {
  flex: none;
  margin: 0 8px 0 0;
  padding: 0;
  list-style: none;
}
li {
  padding: 2px 12px;
  border: 1px solid var(--border);
  border-radius: 12px;
  color: var(--muted);
}
li[aria-current] {
  border-color: var(--accent);
  background: var(--selected);
  color: var(--text);
  font-weight: 600;
}
</style>
