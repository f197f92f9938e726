<script setup lang="ts">
import { computed } from 'vue'
import { describeRange, placeInRange } from '@shared/analysis/pressure/calibration/coverage'
import { standingFailure } from '@shared/analysis/pressure/calibration/standing-failure'
import { verdictOf, verify } from '@shared/analysis/pressure/calibration/verification'
import { applyCalibration } from '@shared/api/pressure/records'
import { MISFIT, rezero } from '@shared/api/pressure/gauge'
import { describeFailure, groundsOf, METHOD_NAMES, SIMULATED_ON_REAL } from '@shared/reports/pressure/calibration-words'
import { localMinute } from '@shared/util/format'
import ChoiceField from '../../components/ChoiceField.vue'
import { call } from '../../host/workbench'
import { readings } from '../../state/session'
import { channelSource, inForce, toneOf, useCalibrations } from './pressure-state'

const props = defineProps<{ channelId: string }>()
const stored = useCalibrations()
const verification = computed(() => inForce.value && verify(inForce.value))
const failure = computed(() => inForce.value && standingFailure(inForce.value, stored.value ?? []))
const simulatedOnReal = computed(() => inForce.value?.simulated && channelSource.value?.simulated === false)

/** A pass applies to its own sensor and range, so it is not shown beside a reading outside them. */
const badge = computed(() => {
  if (!verification.value) return null
  const { pass, range } = verification.value
  const reading = readings.value.find(({ id }) => id === `${props.channelId}:pressure`)
  if (reading?.reason === MISFIT)
    return { tone: 'danger', text: 'Does not fit', hint: `${MISFIT}. Is it another sensor’s?` }
  if (failure.value) return { tone: 'danger', text: 'Failed a check', hint: describeFailure(failure.value) }
  if (pass && inForce.value?.sent && channelSource.value?.link)
    return { tone: 'warning', text: 'In the board', hint: 'The board may apply this line by itself.' }
  if (pass && simulatedOnReal.value) return { tone: 'warning', text: 'Simulated', hint: SIMULATED_ON_REAL }
  if (pass && typeof reading?.value === 'number' && placeInRange(reading.value, range) !== 'within')
    return { tone: 'warning', text: 'Out of range', hint: `It was checked from ${describeRange(range)}.` }
  return { tone: toneOf(pass), text: verdictOf(pass), hint: groundsOf(verification.value).join('\n') }
})

/** Each sensor's newest calibration, and the one in force if that is another. */
const choices = computed(() => {
  const newest = [...new Map(stored.value?.map((record) => [record.sensor, record])).values()]
  const other = inForce.value && !newest.some(({ id }) => id === inForce.value?.id) ? [inForce.value] : []
  const named = [...other, ...newest].map(({ id, sensor, createdAt, simulated }) => ({
    value: id,
    label: `${sensor || 'Unnamed'}${simulated ? ' (simulated)' : ''}, ${localMinute(createdAt)}`,
  }))
  // Two records of one minute: the list shows little text, so what differs goes first.
  const distinct = named.map(({ value, label }, at) => ({
    value,
    label: named.some((one) => one.value !== value && one.label === label)
      ? `${at < other.length ? 'Earlier' : 'Newest'}: ${label}`
      : label,
  }))
  return [{ value: '', label: 'None: raw readings' }, ...distinct]
})
</script>

<template>
  <ChoiceField
    label="In force"
    :choices="choices"
    :model-value="inForce?.id ?? ''"
    @update:model-value="call(applyCalibration, { channelId, id: $event || null })"
  />
  <div v-if="inForce && badge" class="row">
    <span class="badge" :class="badge.tone" :title="badge.hint">{{ badge.text }}</span>
    <span class="grow clip muted">{{ METHOD_NAMES[inForce.method] }}</span>
    <button
      v-if="channelSource?.link"
      title="With the valve open: sets the offset and keeps the gain"
      @click="call(rezero, { channelId })"
    >
      Re-zero
    </button>
  </div>
  <p v-if="failure" class="notice danger">{{ describeFailure(failure) }}</p>
  <p v-if="inForce?.sent && channelSource?.link" class="notice warning" role="alert">
    This line was sent to a board. If that board now sends pressures, it is applied twice: choose None.
  </p>
  <p v-if="simulatedOnReal" class="notice warning" role="alert">
    {{ SIMULATED_ON_REAL }}
  </p>
</template>
