<script setup lang="ts">
import { Plug } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { startManifold } from '@shared/api/pressure/manifold'
import { calibrationIn } from '@shared/model/calibration'
import type { ChannelSummary } from '@shared/model/channel'
import { GAUGE_UNIT_NAMES, gaugeUnitOf, PRESSURE_UNITS } from '@shared/model/pressure'
import { messageOf } from '@shared/util/errors'
import { plural } from '@shared/util/format'
import ChoiceField from '../../../components/ChoiceField.vue'
import { call } from '../../../host/workbench'
import { openConnectDialog } from '../../../state/layout'
import { channels, file, sessionId, sources } from '../../../state/session'
import { changeLimits, chosenProcedure, isDisconnected, limits, placeOf } from '../pressure-state'
import ProcedureChoice from '../procedures/ProcedureChoice.vue'
import AskGauge from './AskGauge.vue'
import { setup, TYPED } from './setup-state'

const emit = defineEmits<{ started: [] }>()
const PURPOSES = [
  { value: 'calibrate', label: 'Calibrate' },
  { value: 'verify', label: 'Verify only' },
  { value: 'board', label: 'Verify the boards’ own output' },
] as const
const named = <Name extends string>(names: readonly Name[]) => names.map((name) => ({ value: name, label: name }))

// Another session gives the same ids to other channels.
watch(
  sessionId,
  (id) =>
    id !== 0 &&
    id !== setup.sessionId &&
    Object.assign(setup, { reference: null, units: {}, serials: {}, sessionId: id }),
  { immediate: true },
)

const usable = computed(() => channels.value.filter((one) => !one.minor && !isDisconnected(one)))
const references = computed(() => usable.value.filter((one) => gaugeUnitOf(one) ?? one.unit === ''))
/** A gauge comes calibrated, and is the slowest of the channels in a unit of pressure. */
const likelyGauge = computed(() =>
  references.value
    .filter(
      (one) => gaugeUnitOf(one) && !one.setup.calibration && one.setup.formula === undefined && !setup.serials[one.id],
    )
    .sort((one, other) => one.samples - other.samples)
    .at(0),
)
const gauge = computed(() =>
  setup.reference === TYPED
    ? undefined
    : (references.value.find(({ id }) => id === setup.reference) ?? likelyGauge.value),
)
const needsUnit = computed(() => gauge.value && !gaugeUnitOf(gauge.value))
const choices = computed(() => [
  { value: TYPED, label: file.value ? 'Choose the gauge’s channel' : 'Typed at each point' },
  ...references.value.map((one) => ({
    value: one.id,
    label: placeOf(one),
    group: gaugeUnitOf(one) ? 'In a unit of pressure' : 'With no unit',
  })),
])

const candidates = computed(() => usable.value.filter(({ id }) => id !== gauge.value?.id))
const serialOf = ({ id, setup: own }: ChannelSummary): string => setup.serials[id] ?? calibrationIn(own)?.sensor ?? ''
const sensors = computed(() =>
  candidates.value.map((one) => ({ channelId: one.id, serial: serialOf(one).trim() })).filter(({ serial }) => serial),
)
const lacking = computed(() => {
  if (file.value && !gauge.value) return 'Choose the reference.'
  if (needsUnit.value && !setup.units[gauge.value?.id ?? '']) return 'Choose the unit of the reference.'
  return sensors.value.length === 0 ? 'Type the serial number of each sensor.' : ''
})

const failure = ref('')
const busy = ref(false)
async function start(): Promise<void> {
  if (lacking.value || busy.value) return
  busy.value = true
  const reference = gauge.value && {
    channelId: gauge.value.id,
    unit: needsUnit.value ? setup.units[gauge.value.id] : undefined,
  }
  const plan = { sensors: sensors.value, procedure: chosenProcedure.value?.name, purpose: setup.purpose }
  try {
    await call(startManifold, { ...plan, reference: reference ?? null })
    // For the next run, such as the boards' verification.
    for (const { channelId, serial } of plan.sensors) setup.serials[channelId] = serial
    setup.reference = reference?.channelId ?? TYPED
    emit('started')
  } catch (error) {
    failure.value = messageOf(error)
  }
  busy.value = false
}

/** A scanner of bar codes ends each serial number with Enter. */
function toNextField({ target }: KeyboardEvent): void {
  const row = target instanceof Element ? target.closest('tr') : null
  ;(
    row?.nextElementSibling?.querySelector('input') ?? row?.closest('form')?.querySelector<HTMLElement>('.primary')
  )?.focus()
}
</script>

<template>
  <form class="columns" @submit.prevent="start" @input="failure = ''">
    <section class="card stack">
      <h2>Calibrate against a gauge</h2>
      <p class="muted">
        {{
          file
            ? 'The points are taken from the file’s steady holds.'
            : 'You only pump. A point is taken, with a sound, at each new steady pressure.'
        }}
      </p>
      <ChoiceField
        label="Reference"
        :choices="choices"
        :model-value="gauge?.id ?? TYPED"
        @update:model-value="setup.reference = $event"
      />
      <ChoiceField
        v-if="gauge && needsUnit"
        label="Its unit"
        :choices="[{ value: null, label: 'Choose…' }, ...named(GAUGE_UNIT_NAMES)]"
        :model-value="setup.units[gauge.id] ?? null"
        @update:model-value="$event && (setup.units[gauge.id] = $event)"
      />
      <ChoiceField
        v-else-if="!gauge && !file"
        label="Typed in"
        :choices="named(PRESSURE_UNITS)"
        :model-value="limits.unit"
        @update:model-value="changeLimits({ unit: $event })"
      />
      <AskGauge />
      <ChoiceField v-model="setup.purpose" label="Task" :choices="PURPOSES" />
      <ProcedureChoice />
      <p v-if="failure" class="notice danger" role="alert">{{ failure }}</p>
      <div class="row">
        <button class="primary" :disabled="lacking !== '' || busy">{{ file ? 'Find the points' : 'Start' }}</button>
        <small>{{ lacking || plural(sensors.length, 'sensor') }}</small>
      </div>
    </section>
    <section class="card stack">
      <h2>Sensors on the manifold</h2>
      <p class="muted">A channel with no serial number is left out.</p>
      <table v-if="candidates.length > 0" aria-label="Sensors">
        <thead>
          <tr>
            <th>Channel</th>
            <th>Serial number</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="one in candidates" :key="one.id">
            <td class="clip" :title="placeOf(one)">{{ placeOf(one) }}</td>
            <td>
              <input
                :aria-label="`Serial number of ${placeOf(one)}`"
                :value="serialOf(one)"
                maxlength="200"
                spellcheck="false"
                @input="setup.serials[one.id] = ($event.target as HTMLInputElement).value"
                @keydown.enter.prevent="toNextField"
              />
            </td>
          </tr>
        </tbody>
      </table>
      <div v-if="!file" class="row">
        <button type="button" @click="openConnectDialog({ device: 'text' })">
          <Plug />Connect {{ sources.length > 0 ? 'another' : 'a' }} board or gauge…
        </button>
      </div>
    </section>
  </form>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  align-items: start;
  gap: 10px;
}
table {
  table-layout: fixed;
}
td > input {
  width: 100%;
}
</style>
