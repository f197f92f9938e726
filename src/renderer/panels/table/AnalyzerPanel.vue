<script setup lang="ts">
import { computed } from 'vue'
import type { SaleaeDetails } from '@shared/api/saleae'
import ChoiceField from '../../components/ChoiceField.vue'
import { openPath } from '../../state/open-file'
import { file } from '../../state/session'

const details = computed(() => file.value?.details as SaleaeDetails | undefined)
const choices = computed(() => [
  { value: '', label: 'As found in the file' },
  ...(details.value?.readable.map((name) => ({ value: name, label: name })) ?? []),
])

async function pick(analyzer: string): Promise<void> {
  if (file.value) await openPath(file.value.path, analyzer ? { format: { analyzer } } : {})
}
</script>

<template>
  <div v-if="details" class="panel stack">
    <dl class="facts">
      <dt>Read</dt>
      <dd>{{ details.read.join(', ') }}</dd>
    </dl>
    <ChoiceField
      label="Analyzer"
      :choices="choices"
      :model-value="String(file?.options.format?.analyzer ?? '')"
      @update:model-value="pick"
    />
  </div>
</template>
