<script setup lang="ts">
import { computed, nextTick, onMounted, useTemplateRef, watch } from 'vue'
import type { Gauge, RunStatus } from '@shared/api/pressure/gauge'
import { signed } from '@shared/reports/pressure/calibration-words'
import NumberField from '../../../components/NumberField.vue'
import LiveGauge from '../LiveGauge.vue'
import { inShownUnit, limits, toMmHg } from '../pressure-state'

const props = defineProps<{ run: RunStatus; gauge: Gauge; enter: () => Promise<boolean> }>()
const emit = defineEmits<{ reference: [mmHg: number]; take: [] }>()

const ADVICE = {
  zero: 'Open the valve, so that the sensor is at room pressure.',
  span: 'Pump to the top of the range, and type what the reference shows.',
  check: 'Set another pressure, going up or coming down, and type what the reference shows.',
}
const reference = computed(() => Number(inShownUnit(props.run.reference).toFixed(4)))
const error = computed(() => {
  const { problem, value } = props.gauge
  return props.run.step === 'check' && !problem && value !== null ? value - props.run.reference : null
})
const beyond = computed(() => Math.abs(error.value ?? 0) > (props.run.draft?.limit ?? limits.value.errorLimit))
const tone = computed(() =>
  props.gauge.problem?.fault ? 'danger' : props.gauge.problem || beyond.value ? 'warning' : 'good',
)
const confirm = useTemplateRef('confirm')
const field = (): HTMLInputElement | null | undefined => confirm.value?.parentElement?.querySelector('input')

// The form that started the run took the focus with it.
onMounted(() => document.activeElement === document.body && confirm.value?.focus())

/** Text that is no number must not confirm the reference before it. */
function take(): void {
  if (field()?.ariaInvalid === 'true') field()?.focus()
  else if (!props.gauge.problem) emit('take')
}

/** On the key's release, when the field has given its value. If no point is taken, the next Enter is on the button. */
async function enterPressed({ target }: KeyboardEvent): Promise<void> {
  if (!(target instanceof HTMLInputElement) || target.ariaInvalid === 'true') return
  if (!(await props.enter())) confirm.value?.focus()
}

// So that one hand can type the next reference straight away.
watch(
  reference,
  async () => {
    await nextTick()
    if (document.activeElement === field()) field()?.select()
  },
  { flush: 'post' },
)
</script>

<template>
  <section class="card taker" aria-label="Next point">
    <div class="stack">
      <p>{{ ADVICE[run.step] }}</p>
      <div class="row">
        <NumberField
          label="Reference"
          :unit="limits.unit"
          :model-value="reference"
          @update:model-value="emit('reference', toMmHg($event ?? 0))"
          @keyup.enter="enterPressed"
        />
        <!-- Never `disabled`, which would lose the keyboard focus between points. -->
        <button ref="confirm" class="primary" :aria-disabled="gauge.problem !== null" @click="take">
          Confirm {{ reference }} {{ limits.unit }}
        </button>
      </div>
      <small class="muted">Enter confirms the point.</small>
    </div>
    <LiveGauge :gauge="gauge" />
    <p class="notice" :class="tone">
      <span role="status">{{ gauge.problem?.message ?? 'Steady.' }}</span>
      <template v-if="error !== null">
        The reading is {{ signed(inShownUnit(error)) }} {{ limits.unit }} off the reference{{
          beyond ? ', which is beyond the limit' : ''
        }}.
      </template>
    </p>
  </section>
</template>

<style scoped>
.taker {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 330px;
  align-items: center;
  gap: 8px 20px;
}
.notice {
  grid-column: 1 / -1;
}
[aria-disabled='true'] {
  opacity: 0.5;
  cursor: default;
}
</style>
