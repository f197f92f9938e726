<script setup lang="ts">
import { RotateCcwClock, Scissors } from '@lucide/vue'
import { computed } from 'vue'
import { formatBytes, formatClock } from '@shared/util/format'
import { cursorSpan } from '../../plot/plot-state'
import { history } from '../../state/history'
import { canSaveSeen, saveSeen } from './save-seen'

const PROMISED_SECONDS = 600
const held = computed(() => formatClock(history.value.seconds))
const isShort = computed(() => history.value.capped && history.value.seconds < PROMISED_SECONDS)
</script>

<template>
  <button
    class="row save"
    :disabled="!canSaveSeen"
    :title="`Save ${cursorSpan ? 'the span between the cursors' : 'what you just saw'} as a recording (S)`"
    @click="saveSeen"
  >
    <template v-if="cursorSpan"><Scissors :size="14" aria-hidden="true" />Save between cursors</template>
    <template v-else><RotateCcwClock :size="14" aria-hidden="true" />Save last {{ held }}</template>
  </button>
  <span
    v-if="isShort"
    class="badge warning"
    :title="`At this rate the ${formatBytes(history.capBytes)} of held bytes last ${held}. Record to keep more.`"
    >only {{ held }} held</span
  >
</template>

<style scoped>
.save {
  gap: 6px;
  font-variant-numeric: tabular-nums;
}
</style>
