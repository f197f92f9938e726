<script setup lang="ts">
import { computed, reactive, ref, watch } from 'vue'
import { addAlarm, alarmLimits, type AlarmRule, changeAlarm, MAX_DELAY_SECONDS } from '@shared/api/alarms'
import { readingText } from '@shared/model/reading'
import ChoiceField from '../../components/ChoiceField.vue'
import ModalDialog from '../../components/ModalDialog.vue'
import NumberField from '../../components/NumberField.vue'
import { call } from '../../host/workbench'
import { keyText, liveValues, valueTitle } from '../../state/live-values'
import { ALLOWANCES, usualLimits } from './usual-limits'

/** Without a rule, it makes a new one. */
const props = defineProps<{ rule: AlarmRule | null }>()
const emit = defineEmits<{ close: [] }>()

const picked = ref(keyText((props.rule ?? liveValues.value[0]).key))
const value = computed(() => liveValues.value.find(({ key }) => keyText(key) === picked.value))
const choices = computed(() => liveValues.value.map((one) => ({ value: keyText(one.key), label: valueTitle(one) })))
const unit = computed(() => props.rule?.unit ?? value.value?.reading.unit)
const limits = reactive({ ...(props.rule?.limits ?? usualLimits(liveValues.value[0].reading)) })
watch(picked, () => value.value && Object.assign(limits, usualLimits(value.value.reading)))

const fault = computed(() => alarmLimits.safeParse(limits).error?.issues[0].message)
const now = computed(() => {
  const reading = value.value?.reading
  if (!reading) return 'Not connected.'
  if (reading.value === null) return `No value now: ${reading.reason?.replace(/\.$/, '')}.`
  return `Now ${readingText(reading)}${reading.text ? `, which counts as ${reading.value}` : ''}.`
})

const isLevel = computed(() => (props.rule ?? value.value)?.key.name.endsWith(':level'))

async function submit(): Promise<void> {
  if (props.rule) await call(changeAlarm, { id: props.rule.id, limits })
  else if (value.value) await call(addAlarm, { key: value.value.key, limits })
  emit('close')
}
</script>

<template>
  <ModalDialog :title="rule ? `Alarm on ${rule.label}` : 'New alarm'" @close="emit('close')" @submit="submit">
    <ChoiceField v-if="!rule" v-model="picked" label="Value" :choices="choices" :hint="now" />
    <small v-if="isLevel" class="muted">
      A level is the mean of the last second, which hides a glitch. To catch one, compute a channel such as abs(ecg)
      &gt; 2 and give its level a high limit of 0, with no delay.
    </small>
    <NumberField v-model="limits.low" label="Low limit" :unit="unit" nullable placeholder="none" />
    <NumberField v-model="limits.high" label="High limit" :unit="unit" nullable placeholder="none" />
    <ChoiceField v-model="limits.allowance" label="Raise when the value is" :choices="ALLOWANCES" />
    <NumberField
      v-model="limits.hysteresis"
      label="Hysteresis"
      :unit="unit"
      :min="0"
      hint="How far it must come back to end the alarm."
    />
    <NumberField
      v-model="limits.delaySeconds"
      label="Delay"
      unit="s"
      :min="0"
      :max="MAX_DELAY_SECONDS"
      hint="How long it must be out of range, or lost."
    />
    <p v-if="fault" class="notice danger" role="alert">Cannot save: {{ fault }}.</p>
    <template #actions>
      <button class="primary" :disabled="fault !== undefined || !(rule || value)">Save</button>
    </template>
  </ModalDialog>
</template>
