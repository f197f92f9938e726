<script setup lang="ts">
import { computed } from 'vue'
import type { BytesPreview } from '@shared/api/detect'
import { withUnit } from '@shared/util/format'

const props = defineProps<{ preview: BytesPreview }>()
const MIN_POINTS = 8

function pointsOf(values: readonly number[]): string {
  const [low, high] = [Math.min(...values), Math.max(...values)]
  const height = (value: number): number => (high > low ? (high - value) / (high - low) : 0.5)
  return values.map((value, at) => `${at / (values.length - 1)},${height(value)}`).join(' ')
}

const traces = computed(() => props.preview.channels.filter(({ values }) => values.length >= MIN_POINTS))
const others = computed(() => props.preview.channels.filter((channel) => !traces.value.includes(channel)))
const otherNames = computed(() => others.value.map(({ name }) => name).join(', '))
</script>

<template>
  <div v-if="traces.length > 0" class="traced">
    <template v-for="({ name, unit, values }, at) in traces" :key="name">
      <span class="clip">{{ name }}</span>
      <svg viewBox="0 0 1 1" preserveAspectRatio="none" role="img" :aria-label="`Trace of ${name}`">
        <polyline :points="pointsOf(values)" :stroke="`var(--trace-${at + 1})`" />
      </svg>
      <small>{{ withUnit(values[values.length - 1], unit, 4) }}</small>
    </template>
  </div>
  <div v-else-if="preview.lines.length > 0" class="lines mono">
    <div v-for="(line, at) in preview.lines" :key="at" class="clip">{{ line }}</div>
  </div>
  <small v-if="otherNames" class="clip" :title="otherNames"
    >{{ traces.length > 0 ? 'Also' : 'Channels' }}: {{ otherNames }}</small
  >
</template>

<style scoped>
.traced,
.lines {
  padding: 5px 8px;
  border-radius: 4px;
  background: var(--plot);
}
.traced {
  display: grid;
  grid-template-columns: fit-content(30%) minmax(0, 1fr) auto;
  align-items: center;
  gap: 6px 10px;
}
.traced small {
  text-align: right;
}
svg {
  width: 100%;
  height: 22px;
  overflow: visible;
}
polyline {
  fill: none;
  stroke-width: 1.3;
  vector-effect: non-scaling-stroke;
}
</style>
