<script setup lang="ts">
import { computed } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { conditionsState } from '@shared/protocols/gatt/decoder'
import { stateOf } from '../state/session'

const props = defineProps<{ source: SourceSummary }>()
const conditions = computed(() => stateOf(props.source, conditionsState))
</script>

<template>
  <small v-if="conditions">
    <template v-if="conditions.timing">
      Connection interval {{ conditions.timing.intervalMs }} ms, latency {{ conditions.timing.latency }}, timeout
      {{ conditions.timing.timeoutMs }} ms.
    </template>
    <template v-else>The system chooses the connection interval, and does not tell it.</template>
    <span v-if="!conditions.measuresRssi" class="warning">
      Windows measures no RSSI on a connection; a BLED112 dongle does.
    </span>
    <template v-if="conditions.hidesRefusals"> A write that the device refuses looks successful here.</template>
  </small>
</template>
