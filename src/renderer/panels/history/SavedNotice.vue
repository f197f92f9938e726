<script setup lang="ts">
import { watch } from 'vue'
import { formatClock, formatDuration } from '@shared/util/format'
import { lastSaved } from '../../state/history'
import { openPath } from '../../state/open-file'

const SHOWN_MS = 12_000

watch(lastSaved, (saved, _before, onCleanup) => {
  if (!saved || saved.shortfall) return
  const timer = setTimeout(() => (lastSaved.value = null), SHOWN_MS)
  onCleanup(() => clearTimeout(timer))
})

const lengthOf = (seconds: number): string =>
  seconds < 60 ? formatDuration(Number(seconds.toPrecision(2))) : formatClock(seconds)

async function open(path: string): Promise<void> {
  await openPath(path)
  lastSaved.value = null
}
</script>

<template>
  <div v-if="lastSaved" class="notice row saved" :class="lastSaved.shortfall ? 'warning' : 'good'" role="status">
    <span class="grow"
      >Saved {{ lengthOf(lastSaved.seconds) }} as <strong>{{ lastSaved.name }}</strong>. {{ lastSaved.shortfall }}</span
    >
    <button @click="open(lastSaved.path)">Open it</button>
    <button @click="lastSaved = null">Dismiss</button>
  </div>
</template>

<style scoped>
.saved {
  box-shadow: var(--shadow);
}
</style>
