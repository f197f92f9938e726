<script setup lang="ts">
import { ref } from 'vue'
import { continueRun, discardInterruptedRun } from '@shared/api/pressure/gauge'
import { plural } from '@shared/util/format'
import { call } from '../../../host/workbench'
import DiscardPoints from './DiscardPoints.vue'

defineProps<{ channelId: string; sensor: string; points: number }>()
const emit = defineEmits<{ changed: [] }>()
const asking = ref(false)
const changed = (): void => emit('changed')
</script>

<template>
  <div class="notice warning row" role="alert">
    <span class="grow">
      The calibration of {{ sensor }} has {{ plural(points, 'point') }}, and its rig was disconnected. Is that sensor on
      this channel?
    </span>
    <button @click="call(continueRun, { channelId }).then(changed)">Continue here</button>
    <button @click="asking = true">Discard…</button>
    <DiscardPoints
      v-if="asking"
      :points="points"
      @close="asking = false"
      @discard="call(discardInterruptedRun, {}).then(changed)"
    />
  </div>
</template>
