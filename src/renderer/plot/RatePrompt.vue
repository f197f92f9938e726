<script setup lang="ts">
import type { FileSummary } from '@shared/api/session'
import NumberField from '../components/NumberField.vue'
import { openPath } from '../state/open-file'

const props = defineProps<{ file: FileSummary }>()

async function stateRate(rate: number | null): Promise<void> {
  if (rate !== null) await openPath(props.file.path, { ...props.file.options, rate })
}
</script>

<template>
  <div class="notice warning row wrap" role="status">
    <span class="grow">The file gives no rate, so the axis counts samples. Type the rate and press Enter.</span>
    <NumberField
      label="Rate of this file"
      unit="Hz"
      nullable
      :min="0.000001"
      :max="1e9"
      :model-value="null"
      @update:model-value="stateRate"
    />
  </div>
</template>

<style scoped>
.field {
  display: flex;
  align-items: center;
  gap: 8px;
  white-space: nowrap;
}
.field :deep(input) {
  width: 80px;
}
</style>
