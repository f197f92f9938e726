<script setup lang="ts">
import { computed } from 'vue'
import type { CaptureDetails } from '@shared/api/eeprom'
import type { SourceSummary } from '@shared/api/session'
import { chipsState, hexByte } from '@shared/protocols/eeprom/chips'
import { withUnit } from '@shared/util/format'
import ChoiceField from '../../components/ChoiceField.vue'
import { openPath } from '../../state/open-file'
import { file, stateOf } from '../../state/session'
import DeviceSettings from '../../components/DeviceSettings.vue'

const props = defineProps<{ source: SourceSummary }>()
const LINES = ['scl', 'sda'] as const
const details = computed(() => file.value?.details as CaptureDetails | undefined)
const choices = computed(() => details.value?.probes.map(({ name }) => ({ value: name, label: name })) ?? [])
const chips = computed(() => stateOf(props.source, chipsState) ?? [])

function probeOf(line: 'scl' | 'sda'): string | undefined {
  const found = details.value?.probes.find(({ bit }) => bit === details.value?.lines?.[line])
  return found?.name ?? file.value?.options.format?.[line]?.toString()
}

/** Picking the other line's probe swaps the two. */
async function pick(line: 'scl' | 'sda', name: string): Promise<void> {
  if (!file.value) return
  const other = line === 'scl' ? 'sda' : 'scl'
  const kept = probeOf(probeOf(other) === name ? line : other)
  const format = { [line]: name, ...(kept === undefined ? {} : { [other]: kept }) }
  await openPath(file.value.path, { ...file.value.options, format })
}
</script>

<template>
  <div v-if="details" class="panel stack">
    <dl class="facts">
      <dt>Sample rate</dt>
      <dd>{{ withUnit(details.sampleRate && details.sampleRate / 1e6, 'MHz') }}</dd>
      <dt>Samples</dt>
      <dd>{{ details.samples.toLocaleString('en-US') }}</dd>
    </dl>
    <h3>Probes</h3>
    <ChoiceField
      v-for="line in LINES"
      :key="line"
      :label="line.toUpperCase()"
      :choices="choices"
      :model-value="probeOf(line) ?? ''"
      @update:model-value="pick(line, $event)"
    />
    <p v-if="!details.lines" class="notice warning">Pick the probes that were on SCL and SDA.</p>
    <h3>Chips</h3>
    <dl class="facts">
      <template v-for="chip in chips" :key="String(chip.address)">
        <dt>At 0x{{ hexByte(chip.address ?? 0) }}</dt>
        <dd>{{ chip.name }}, {{ chip.pageBytes }}-byte pages</dd>
      </template>
    </dl>
    <p v-if="chips.length === 0" class="muted">No EEPROM answers on these probes.</p>
    <DeviceSettings :source="source" />
  </div>
</template>
