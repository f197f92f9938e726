<script setup lang="ts">
import { computed, ref } from 'vue'
import { PRESET_IDS, type PresetId, PRESETS, presetValues } from '@shared/protocols/ads1292r/registers/presets'
import { describeDifference, differences, partOf } from '@shared/protocols/ads1292r/registers/values'
import ChoiceField from '../../../components/ChoiceField.vue'
import { values } from './draft'
import { chip, wierConfig } from './target'

const chosen = ref<PresetId | 'reset' | 'chip'>('chip')
const against = computed(() => (chosen.value === 'chip' && !chip.value ? 'reset' : chosen.value))
const choices = computed(() => [
  ...(chip.value ? [{ value: 'chip' as const, label: wierConfig.value ? 'what was last written' : 'the chip' }] : []),
  { value: 'reset' as const, label: 'the reset values' },
  ...PRESET_IDS.map((id) => ({ value: id, label: PRESETS[id].title })),
])
const found = computed(() => {
  const base = against.value === 'chip' ? chip.value : presetValues(against.value, partOf(values.value))
  return base ? differences(base, values.value) : []
})
</script>

<template>
  <section class="card stack" aria-label="Differences">
    <ChoiceField
      label="Differences from"
      :choices="choices"
      :model-value="against"
      @update:model-value="chosen = $event"
    />
    <p v-if="found.length === 0" class="muted">None.</p>
    <dl v-else class="facts">
      <template v-for="difference in found" :key="difference.register">
        <dt>{{ difference.register }}</dt>
        <dd>{{ describeDifference(difference) }}</dd>
      </template>
    </dl>
  </section>
</template>

<style scoped>
dl.facts {
  grid-template-columns: auto 1fr;
  font-size: 12px;
}
</style>
