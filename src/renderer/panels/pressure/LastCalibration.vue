<script setup lang="ts">
import { computed, watch } from 'vue'
import { standingFailure } from '@shared/analysis/pressure/calibration/standing-failure'
import { verdictOf, verify } from '@shared/analysis/pressure/calibration/verification'
import { lastUsedCalibrations } from '@shared/api/pressure/records'
import type { LinkRequest } from '@shared/api/sources'
import type { Calibration } from '@shared/model/calibration'
import { localMinute } from '@shared/util/format'
import { call } from '../../host/workbench'
import { useQuery } from '../../state/use-query'
import { useCalibrations } from './pressure-state'

/** Offers the calibrations that were last in force on the hardware of a link. */
const props = defineProps<{ link: LinkRequest }>()
const wanted = defineModel<boolean>({ required: true })
const { result } = useQuery(
  () => props.link,
  // A link that is not filled in yet has none.
  (link) => call(lastUsedCalibrations, { link }).catch(() => []),
)
const stored = useCalibrations()
const standingOf = (record: Calibration): string =>
  standingFailure(record, stored.value ?? []) ? 'Failed a check' : verdictOf(verify(record).pass)
const offered = computed(() =>
  (result.value ?? [])
    .map(({ record }) => `${record.sensor} (${standingOf(record)}, ${localMinute(record.createdAt)})`)
    .join(', '),
)
watch(offered, () => (wanted.value = false))
</script>

<template>
  <div v-if="offered" class="stack tight">
    <label class="check"><input v-model="wanted" type="checkbox" />Apply the calibration last used here</label>
    <small>{{ offered }}. Only if the sensor is still the same.</small>
  </div>
</template>
