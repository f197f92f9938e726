<script setup lang="ts">
import { Activity, Pause, Play, X } from '@lucide/vue'
import { computed } from 'vue'
import { controlReplay, type FileSummary } from '@shared/api/session'
import { formatClock } from '@shared/util/format'
import ChoiceField from '../components/ChoiceField.vue'
import { call } from '../host/workbench'
import { clockDecimals, countsSamples, formatPosition } from '../plot/axis'
import { togglePlaying } from '../plot/navigation'
import { leaveFile } from '../state/open-file'
import { bench, position, session } from '../state/session'

defineProps<{ file: FileSummary }>()
const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 25, 100].map((value) => ({ value, label: `${value}×` }))
const timeless = computed(() => session.value?.end === session.value?.start)
const clock = (time: number): string => formatClock(time, clockDecimals(session.value?.end ?? 0))
</script>

<template>
  <div v-if="session" class="row grow replay" role="group" aria-label="Replay">
    <button class="play" :disabled="timeless || countsSamples" title="Play or pause (Space)" @click="togglePlaying">
      <component :is="file.playing ? Pause : Play" />{{ file.playing ? 'Pause' : 'Play' }}
    </button>
    <span v-if="timeless" class="time muted">The file has no times</span>
    <span v-else-if="countsSamples" class="time"
      >{{ formatPosition(position, 0) }} / {{ Math.round(session.end) }}</span
    >
    <span v-else class="time">{{ clock(position) }} / {{ clock(session.end) }}</span>
    <ChoiceField
      label="Speed"
      :disabled="countsSamples"
      :choices="SPEEDS"
      :model-value="file.speed"
      @update:model-value="call(controlReplay, { speed: $event })"
    />
    <span class="grow" />
    <button @click="leaveFile">
      <component :is="bench.connected > 0 ? Activity : X" />{{ bench.connected > 0 ? 'Back to live' : 'Close file' }}
    </button>
  </div>
</template>

<style scoped>
.replay {
  gap: 10px;
  margin: 0 6px;
  padding: 0 12px;
  border-inline: 1px solid var(--border);
}
.play {
  width: 74px;
}
.time {
  white-space: nowrap;
}
</style>
