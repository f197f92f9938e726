<script setup lang="ts">
import type { Moment } from '@shared/api/eeprom'
import { plural } from '@shared/util/format'
import { file } from '../../state/session'
import { memory, timeOf } from './memory-state'

defineProps<{ moment: Moment }>()
</script>

<template>
  <div class="row">
    <input
      class="grow"
      type="range"
      aria-label="Operations shown"
      min="0"
      :max="moment.steps"
      :value="memory.step ?? moment.step"
      @input="memory.step = Number(($event.target as HTMLInputElement).value)"
    />
    <small class="count">
      {{ moment.ready ? 'After' : 'Indexing:' }} {{ moment.step.toLocaleString('en-US') }} of
      {{ plural(moment.steps, 'operation') }}{{ timeOf(moment.time) && `, at ${timeOf(moment.time)}` }}
    </small>
    <button
      :aria-pressed="memory.step === null"
      :title="file ? 'Follow the replay position' : 'Follow the newest operation'"
      @click="memory.step = memory.step === null ? moment.step : null"
    >
      Follow
    </button>
  </div>
</template>

<style scoped>
.count {
  min-width: 250px;
  text-align: right;
  white-space: nowrap;
}
</style>
