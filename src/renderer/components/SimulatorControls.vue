<script setup lang="ts">
import type { SourceSummary } from '@shared/api/session'
import { configureSimulator, injectFault } from '@shared/api/sources'
import SchemaForm from './SchemaForm.vue'
import { call } from '../host/workbench'
import { deviceOf } from '../state/session'

defineProps<{ source: SourceSummary }>()
const FAULTS = [
  ['unplug', 'Unplug'],
  ['drop-byte', 'Drop a byte'],
  ['corrupt-byte', 'Corrupt a byte'],
] as const
</script>

<template>
  <template v-if="source.link?.controls">
    <h3>Simulator</h3>
    <SchemaForm
      :fields="deviceOf(source.device)?.simulatorFields ?? []"
      :values="source.link.controls"
      @change="call(configureSimulator, { sourceId: source.id, controls: $event })"
    />
    <div class="row wrap">
      <button v-for="[fault, title] in FAULTS" :key="fault" @click="call(injectFault, { sourceId: source.id, fault })">
        {{ title }}
      </button>
    </div>
  </template>
</template>
