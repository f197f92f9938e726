<script setup lang="ts">
import { Download } from '@lucide/vue'
import { computed, ref } from 'vue'
import * as api from '@shared/api/pressure/manifold'
import { leakPasses } from '@shared/model/calibration'
import { toDecimals } from '@shared/reports/pressure/calibration-words'
import { summaryCsv } from '@shared/reports/pressure/summary'
import { messageOf } from '@shared/util/errors'
import { NO_VALUE, plural } from '@shared/util/format'
import NumberField from '../../../components/NumberField.vue'
import { saveAs } from '../../../host/download'
import { call } from '../../../host/workbench'
import DiscardPoints from '../calibrate/DiscardPoints.vue'
import DetailsDialog from '../DetailsDialog.vue'
import FitAndLimit from '../FitAndLimit.vue'
import { limits, toMmHg } from '../pressure-state'
import StepList from '../procedures/StepList.vue'
import CalibrationRecord from '../sensors/CalibrationRecord.vue'
import VerificationView from '../VerificationView.vue'
import AskGauge from './AskGauge.vue'
import { setup } from './setup-state'
import SummaryTable from './SummaryTable.vue'

const props = defineProps<{ run: api.ManifoldStatus }>()
const emit = defineEmits<{ changed: [] }>()
const TITLES = { calibrate: 'Calibration', verify: 'Verification', board: 'Verification of the boards' }

const chosen = ref(0)
const discarding = ref(false)
/** Why the typed pressure gave no point. `reference` is one that the user may insist on. */
const refusal = ref<{ text: string; reference?: number } | null>(null)
const typed = ref<number | null>(0)
const sensor = computed(() => props.run.sensors[chosen.value])
const records = computed(() => props.run.sensors.flatMap(({ record }) => record ?? []))

async function act(work: Promise<unknown>): Promise<void> {
  await work
  emit('changed')
}

const close = () => act(call(api.closeManifold, {}))
const setSaving = (saving: boolean) => act(call(api.changeManifold, { saving }))

async function confirm(reference: number, sure = false): Promise<void> {
  refusal.value = await call(api.confirmManifoldPoint, { reference, sure }).then(
    ({ doubt }) => (doubt ? { text: doubt, reference } : null),
    (error: unknown) => ({ text: messageOf(error) }),
  )
  emit('changed')
}

function submitTyped({ target }: Event): void {
  if (target instanceof Element && !target.querySelector('[aria-invalid=true]')) void confirm(toMmHg(typed.value ?? 0))
}

async function save(details: api.ManifoldStatus['details']): Promise<void> {
  await call(api.changeManifold, { details })
  await act(call(api.saveManifold, {}))
}

function verifyBoards(): Promise<void> {
  const sent = props.run.sensors.filter(({ record }) => record?.sent)
  const sensors = sent.map(({ channelId, serial }) => ({ channelId, serial }))
  return act(call(api.startManifold, { ...props.run.plan, sensors, procedure: null, purpose: 'board' }))
}
</script>

<template>
  <div class="row">
    <h2>{{ TITLES[run.plan.purpose] }}{{ run.saved ? ', saved' : '' }}</h2>
    <span class="grow clip muted">
      {{ [plural(run.sensors.length, 'sensor'), run.procedure?.name, run.file].filter(Boolean).join(' · ') }}
    </span>
    <template v-if="run.saved">
      <button @click="saveAs('sensors.csv', summaryCsv(run.sensors))"><Download />Summary (CSV)</button>
      <button v-if="run.file === null && records.some(({ sent }) => sent)" @click="verifyBoards">
        Verify the boards
      </button>
      <button @click="close">Close</button>
    </template>
    <template v-else>
      <button @click="run.points.length > 0 && run.file === null ? (discarding = true) : close()">Cancel</button>
      <button class="primary" :disabled="records.length === 0" @click="setSaving(true)">Save…</button>
    </template>
  </div>
  <section v-if="!run.saved" class="card stack" aria-label="Taking points">
    <div v-if="run.advice" class="row now">
      <div v-if="run.plan.reference" class="row reading" role="group" aria-label="Gauge">
        <strong>{{ run.pressure === null ? NO_VALUE : toDecimals(run.pressure, 1) }}</strong>
        <span class="muted">mmHg</span>
      </div>
      <form v-else class="row" @submit.prevent="submitTyped" @input="refusal = null">
        <NumberField v-model="typed" label="Reference" :unit="limits.unit" />
        <button class="primary">Confirm</button>
      </form>
      <p class="notice grow" :class="run.advice.tone" role="status">{{ run.advice.text }}</p>
      <label class="check"><input v-model="setup.sound" type="checkbox" />Sound</label>
    </div>
    <div v-if="refusal" class="row">
      <p class="notice danger grow" role="alert">{{ refusal.text }}</p>
      <button v-if="refusal.reference !== undefined" @click="confirm(refusal.reference, true)">Take it as typed</button>
    </div>
    <AskGauge v-if="run.plan.reference && run.advice?.tone === 'danger' && run.pressure === null" />
    <StepList
      :procedure="run.procedure"
      :points="run.points"
      :leak-done="run.leakDone"
      :leak-failed="records.some(({ leak }) => leak && !leakPasses(leak))"
      removable
      @remove="act(call(api.removeManifoldPoint, { key: run.points[$event].key }))"
    />
    <small v-if="(run.lag ?? 0) >= 0.5"
      >The gauge is about {{ run.lag?.toFixed(1) }} s behind the sensors, which is allowed for.</small
    >
    <small v-else-if="run.points.length === 0">No points yet.</small>
  </section>
  <p v-for="warning in run.warnings" :key="warning" class="notice warning" role="alert">{{ warning }}</p>
  <div class="card summary">
    <SummaryTable v-model="chosen" :sensors="run.sensors" :saved="run.saved" :taking="run.advice !== null" />
  </div>
  <template v-if="sensor.record">
    <CalibrationRecord
      v-if="run.saved"
      :key="sensor.record.id"
      :calibration="sensor.record"
      :channel-id="sensor.channelId"
      stored
    />
    <VerificationView v-else :calibration="sensor.record">
      <span class="muted clip">{{ sensor.serial }}</span>
      <FitAndLimit
        :fit="run.plan.purpose === 'calibrate' ? run.fit : null"
        :limit="run.limit"
        :fixed="run.plan.procedure !== null"
        @fit="act(call(api.changeManifold, { fit: $event }))"
        @limit="act(call(api.changeManifold, { limit: $event }))"
      />
    </VerificationView>
  </template>
  <DetailsDialog
    v-if="run.saving && records.length > 0"
    :title="`Save ${plural(records.length, 'calibration')}`"
    :action="run.applies ? 'Save and apply' : 'Save'"
    :details="run.details"
    :created-at="records[0].createdAt"
    @close="run.saved || setSaving(false)"
    @typing="call(api.changeManifold, { details: $event })"
    @submit="save"
  />
  <DiscardPoints v-if="discarding" :points="run.points.length" @close="discarding = false" @discard="close" />
</template>

<style scoped>
h2 {
  margin-right: 6px;
  white-space: nowrap;
}
.now {
  gap: 16px;
}
.now > form {
  flex: none;
}
.reading {
  flex: none;
  align-items: baseline;
  justify-content: flex-end;
  width: 150px;
}
.reading > strong {
  font-size: 34px;
  font-weight: 600;
  line-height: 1.1;
}
.summary {
  flex: none;
  padding: 4px 8px;
  overflow-x: auto;
}
</style>
