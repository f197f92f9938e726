<script setup lang="ts">
import { computed } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { hexNumber } from '@shared/protocols/bgapi/errors'
import { GATT, handlesState } from '@shared/protocols/bgapi/handles'
import { uuidLabel } from '@shared/protocols/gatt/names'
import { dashedUuid } from '@shared/protocols/gatt/profile'
import { stateOf } from '../../state/session'
import { showTraffic } from '../traffic/traffic-state'

const props = defineProps<{ source: SourceSummary }>()
const NOTES = { service: ' service', inferred: ' (by its use)', discovered: '' }

// Declarations only announce the handle after them.
const handles = computed(() =>
  (stateOf(props.source, handlesState) ?? []).filter(({ uuid }) => uuid !== GATT.characteristic),
)
</script>

<template>
  <h3>Handles</h3>
  <p v-if="handles.length === 0" class="muted">Names appear when the host discovers them.</p>
  <div v-else role="group" aria-label="Handles">
    <template v-for="({ owner, handle, uuid, basis }, at) in handles" :key="`${owner} ${handle}`">
      <small v-if="owner !== handles[at - 1]?.owner">{{
        owner === null ? 'The module’s own' : `The peer’s, on connection ${owner}`
      }}</small>
      <button class="quiet row" :title="dashedUuid(uuid)" @click="showTraffic(`handle:${hexNumber(handle)}`)">
        <span class="mono muted">{{ hexNumber(handle) }}</span>
        <component :is="basis === 'service' ? 'strong' : 'span'" class="clip">
          {{ uuidLabel(uuid) }}{{ NOTES[basis] }}
        </component>
      </button>
    </template>
  </div>
</template>

<style scoped>
button {
  width: 100%;
  height: 22px;
}
</style>
