<script setup lang="ts">
import { computed, watch } from 'vue'
import { verdictOf, verify } from '@shared/analysis/pressure/calibration/verification'
import { lastUsedCalibrations } from '@shared/api/pressure/records'
import type { LinkRequest } from '@shared/api/sources'
import { localMinute } from '@shared/util/format'
import { call } from '../../host/workbench'
import { useQuery } from '../../state/use-query'

/** Offers the calibrations that were last in force on the hardware of a link. */
const props = defineProps<{ link: LinkRequest }>()
const wanted = defineModel<boolean>({ required: true })
const { result } = useQuery(
  () => props.link,
  // A link that is not filled in yet has none.
  (link) => call(lastUsedCalibrations, { link }).catch(() => []),
)
const offered = computed(() =>
  (result.value ?? [])
    .map(({ record }) => `${record.sensor} (${verdictOf(verify(record).pass)}, ${localMinute(record.createdAt)})`)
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
