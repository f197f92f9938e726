<script setup lang="ts">
import { Crosshair } from '@lucide/vue'
import { computed } from 'vue'
import { latestValues } from '@shared/api/plot'
import { formatNumber } from '@shared/util/format'
import { useTopic } from '../host/workbench'
import { file } from '../state/session'
import { plot } from './plot-state'

const props = defineProps<{
  channelId: string
  unit: string
  /** The values under the mouse, while it is over the plot. */
  pointed: ReadonlyMap<string, number | null> | undefined
}>()

const latest = useTopic(latestValues)
const text = computed(() =>
  formatNumber((props.pointed ? props.pointed.get(props.channelId) : latest.value[props.channelId]) ?? null),
)
</script>

<template>
  <span class="value" :class="{ pointed }">
    <Crosshair v-if="pointed" :size="10" role="img" aria-label="Under the mouse" />
    <span v-else-if="plot.end !== null && !file" class="now muted">now</span>
    <span class="number clip">{{ text }}</span> <span v-if="unit" class="unit muted clip">{{ unit }}</span>
  </span>
</template>

<style scoped>
.value {
  display: flex;
  align-items: center;
  gap: 3px;
  height: 15px;
  contain: strict;
}
.pointed {
  color: var(--accent);
}
svg,
.now,
.number {
  flex: none;
  max-width: 100%;
}
.now,
.unit {
  font-size: 11px;
}
</style>
