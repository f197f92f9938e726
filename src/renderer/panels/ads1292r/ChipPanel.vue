<script setup lang="ts">
import { Cpu } from '@lucide/vue'
import { computed } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { partOf } from '@shared/protocols/ads1292r/registers/values'
import { bridgeState } from '@shared/protocols/ads1292r/decoder'
import { ELECTRODES, electrodesIn, electrodesOffState, sensedMask } from '@shared/protocols/ads1292r/lead-off'
import { stateOf } from '../../state/session'
import MeaningTable from './registers/MeaningTable.vue'
import { openEditor } from './registers/target'
import DeviceSettings from '../../components/DeviceSettings.vue'

const props = defineProps<{ source: SourceSummary }>()
const bridge = computed(() => stateOf(props.source, bridgeState))
const electrodes = computed(() => {
  const sensed = bridge.value?.streaming ? electrodesIn(sensedMask(bridge.value.registers)) : []
  const off = stateOf(props.source, electrodesOffState) ?? []
  return ELECTRODES.filter((name) => sensed.includes(name)).map((name) => ({ name, off: off.includes(name) }))
})
</script>

<template>
  <div class="panel stack">
    <div class="row">
      <h2 class="grow">{{ bridge ? (partOf(bridge.registers) ?? 'No chip answers') : 'No answer yet' }}</h2>
      <span v-if="bridge && !bridge.streaming" class="badge warning">stopped</span>
      <button @click="openEditor(source.id)"><Cpu />Edit registers</button>
    </div>
    <p v-for="warning in source.link?.warnings" :key="warning" class="notice warning" role="alert">{{ warning }}</p>
    <template v-if="bridge && partOf(bridge.registers)">
      <div class="row wrap" role="group" aria-label="Electrodes">
        <span class="muted">Electrodes</span>
        <span v-for="{ name, off } in electrodes" :key="name" class="badge" :class="off ? 'danger' : 'good'"
          >{{ name }} {{ off ? 'off' : 'on' }}</span
        >
        <span v-if="electrodes.length === 0">not sensed</span>
      </div>
      <MeaningTable :values="bridge.registers" :external-volts="Number(source.settings.externalReference)" />
    </template>
    <p v-else-if="!bridge" class="muted">The board must run the sketch ads1292r_bridge.</p>
    <template v-if="source.link">
      <h3>Settings</h3>
      <DeviceSettings :source="source" />
    </template>
  </div>
</template>
