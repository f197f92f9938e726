<script setup lang="ts">
import type { SourceSummary } from '@shared/api/session'
import { inWindowWords } from '@shared/util/window-words'
import NumberField from '../../components/NumberField.vue'
import { compareWith } from '../../plot/compare-with'
import { reference } from '../../state/compare'
import NoiseTable from './NoiseTable.vue'
import PairList from './PairList.vue'
import ShiftControls from './ShiftControls.vue'

defineProps<{ source: SourceSummary }>()

async function stateRate(rate: number | null): Promise<void> {
  if (rate && reference.value) await compareWith(reference.value.path, { ...reference.value.options, rate })
}
</script>

<template>
  <div v-if="reference" class="panel stack">
    <p v-for="warning in reference.warnings" :key="warning" class="notice warning">
      In the reference: {{ inWindowWords(warning) }}
    </p>
    <p v-if="reference.lacksRate" class="notice warning">
      {{ reference.lacksRate === 'shown' ? 'This file' : 'The reference' }} gives no sample rate. State it, so that the
      two can share a time axis.
    </p>
    <template v-else>
      <NoiseTable />
      <ShiftControls :key="reference.id" :reference="reference" />
      <PairList :reference="reference" />
    </template>
    <NumberField
      v-if="reference.lacksRate === 'reference' || reference.options.rate"
      label="Rate of the reference"
      unit="Hz"
      :min="1e-6"
      :model-value="reference.options.rate ?? null"
      @update:model-value="stateRate"
    />
  </div>
</template>
