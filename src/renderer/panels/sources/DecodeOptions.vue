<script setup lang="ts">
import { computed } from 'vue'
import { SALEAE_FORMAT } from '@shared/api/saleae'
import type { FileSummary, SourceSummary } from '@shared/api/session'
import ChoiceField from '../../components/ChoiceField.vue'
import NumberField from '../../components/NumberField.vue'
import { deviceChoices } from '../../state/device-groups'
import { openPath } from '../../state/open-file'
import { channels } from '../../state/session'

const props = defineProps<{ source: SourceSummary; file: FileSummary }>()
const choices = computed(() => [{ value: '', label: 'As found in the file' }, ...deviceChoices.value])

// Of a Saleae export, the chosen analyzer holds for any device.
const kept = () => (props.file.format === SALEAE_FORMAT ? { format: props.file.options.format } : {})

const decodeAs = (device: string): Promise<void> =>
  openPath(props.file.path, { ...(device ? { device, sourceId: props.source.id } : {}), ...kept() })
</script>

<template>
  <ChoiceField
    label="Decode as"
    :choices="choices"
    :model-value="file.options.device ?? ''"
    @update:model-value="decodeAs"
  />
  <NumberField
    v-if="channels.length > 0"
    label="Force the rate"
    unit="Hz"
    hint="Where the file has none, or a wrong one."
    nullable
    :min="0.000001"
    :model-value="file.options.rate ?? null"
    @update:model-value="openPath(file.path, { ...file.options, rate: $event ?? undefined })"
  />
</template>
