<script setup lang="ts">
import { computed } from 'vue'
import { FILTER_PRESETS, type FilterSettings, LOWEST_CORNER_HZ, NO_FILTER } from '@shared/analysis/display-filter'
import { setDisplayFilter } from '@shared/api/filters'
import type { SourceSummary } from '@shared/api/session'
import { withUnit } from '@shared/util/format'
import ChannelChoice from '../../components/ChannelChoice.vue'
import ChoiceField from '../../components/ChoiceField.vue'
import NumberField from '../../components/NumberField.vue'
import { call } from '../../host/workbench'
import { channels, selectedChannel as channel } from '../../state/session'
import { filters } from '../../plot/display-filters'

defineProps<{ source: SourceSummary }>()

const CORNERS = [
  ['highPassHz', 'High-pass'],
  ['lowPassHz', 'Low-pass'],
] as const
const NOTCHES: { value: FilterSettings['notchHz']; label: string }[] = [
  { value: null, label: 'Off' },
  { value: 50, label: '50 Hz' },
  { value: 60, label: '60 Hz' },
]

const settings = computed(() => filters.value[channel.value?.id ?? ''] ?? NO_FILTER)
const isSet = (wanted: Partial<FilterSettings>): boolean =>
  JSON.stringify({ ...settings.value, ...wanted }) === JSON.stringify(settings.value)
const presets = FILTER_PRESETS.map(({ label, ...band }) => ({ label, changes: band.lowPassHz ? band : NO_FILTER }))

function hintFor(hz: number | null): string | undefined {
  const half = (channel.value?.sampleRate ?? Infinity) / 2
  return hz !== null && hz >= half ? `Not applied: half the rate is ${withUnit(half, 'Hz', 4)}.` : undefined
}

async function change(changes: Partial<FilterSettings>): Promise<void> {
  if (channel.value) await call(setDisplayFilter, { channelId: channel.value.id, settings: changes })
}
</script>

<template>
  <div v-if="channel" class="panel stack">
    <ChannelChoice label="Filter on" :channels="channels" :chosen="channel" />
    <div class="row wrap" role="group" aria-label="Presets">
      <button
        v-for="{ label, changes } in presets"
        :key="label"
        :aria-pressed="isSet(changes)"
        @click="change(changes)"
      >
        {{ label }}
      </button>
    </div>
    <NumberField
      v-for="[key, label] in CORNERS"
      :key="channel.id + key"
      :label="label"
      unit="Hz"
      nullable
      placeholder="Off"
      :min="LOWEST_CORNER_HZ"
      :hint="hintFor(settings[key])"
      :model-value="settings[key]"
      @update:model-value="change({ [key]: $event })"
    />
    <ChoiceField
      label="Mains notch"
      :choices="NOTCHES"
      :hint="hintFor(settings.notchHz)"
      :model-value="settings.notchHz"
      @update:model-value="change({ notchHz: $event })"
    />
    <small>
      A filter changes the plot, the cursor figures and the spectrum. Recordings, exports and rates use the samples as
      they came.
    </small>
  </div>
</template>
