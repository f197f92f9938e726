<script setup lang="ts">
import { ChevronLeft, ChevronRight, Flag, TriangleAlert } from '@lucide/vue'
import { computed, useTemplateRef, watchPostEffect } from 'vue'
import type { LandmarkKind } from '@shared/api/overview'
import { clamp } from '@shared/util/clamp'
import { plural } from '@shared/util/format'
import QuotingText from '../../components/QuotingText.vue'
import { clockDecimals, formatPosition } from '../../plot/axis'
import { colourOf } from '../../plot/plot-state'
import { file, position } from '../../state/session'
import { useSize } from '../../state/use-size'
import { mainTable } from '../traffic/traffic-state'
import { drawOverview } from './draw-overview'
import { jump, landmark, nothingFound } from './jumps'
import { drawnChannel, useOverview } from './use-overview'
import { useScrubbing } from './use-scrubbing'

defineProps<{ low?: boolean }>()

const KINDS = [
  {
    kind: 'marker',
    counted: 'markers',
    icon: Flag,
    tone: 'warning',
    about: 'Beat labels are left out',
    keys: ['[', ']'],
  },
  {
    kind: 'problem',
    counted: 'problems',
    icon: TriangleAlert,
    tone: 'danger',
    about: 'Errors and warnings, with lost links and alarms',
    keys: ['P, which also stops at markers', 'N, which also stops at markers'],
  },
] as const

const countText = (count: number, kind: string): string =>
  kind === 'problem' ? `${plural(count, kind)} ${count === 1 ? 'or warning' : 'and warnings'}` : plural(count, kind)

const step = (direction: 1 | -1, kind: LandmarkKind): Promise<void> =>
  kind === 'problem' && mainTable.value ? mainTable.value.jump(direction) : jump(direction, [kind])

const canvas = useTemplateRef('canvas')
const size = useSize(useTemplateRef<HTMLElement>('track'))
const overview = useOverview(size)
const { whole, to, span, handlers } = useScrubbing(overview, size)

const colour = computed(() => colourOf(drawnChannel.value?.id ?? ''))
watchPostEffect(() => canvas.value && drawOverview(canvas.value, overview.value, size, colour.value))

const length = computed(() => whole.value.to - whole.value.from)
const xOf = (time: number): number =>
  Math.round(clamp((time - whole.value.from) / length.value || 0, 0, 1) * size.width)
const replayX = computed(() => (file.value ? Math.min(size.width - 2, xOf(position.value)) : null))
const view = computed(() => {
  const width = Math.max(4, xOf(to.value) - xOf(to.value - span.value))
  return { left: `${Math.max(0, xOf(to.value) - width)}px`, width: `${width}px` }
})
const clock = (time: number): string => formatPosition(time, length.value < 60 ? clockDecimals(length.value) : 0)
const shown = computed(() => {
  const end = clock(clamp(to.value, whole.value.from, whole.value.to))
  return span.value > 0 ? `${clock(Math.max(whole.value.from, to.value - span.value))} to ${end}` : end
})
const found = computed(() => {
  if (!landmark.value) return ''
  const { kind, number, total, time, others, text } = landmark.value
  const more = others > 0 ? ` (and ${others} more)` : ''
  return `${kind === 'marker' ? 'Marker' : 'Problem'} ${number} of ${total} at ${formatPosition(time, 2)}${more}: ${text}`
})
</script>

<template>
  <section class="overview" :class="{ low }" aria-label="Overview">
    <div
      ref="track"
      class="track"
      role="slider"
      tabindex="0"
      :aria-label="file ? 'Replay position' : 'Time in view'"
      :aria-valuemin="whole.from"
      :aria-valuemax="whole.to"
      :aria-valuenow="clamp(to, whole.from, whole.to)"
      :aria-valuetext="shown"
      v-on="handlers"
    >
      <canvas ref="canvas" />
      <template v-if="length > 0">
        <div v-if="span > 0" class="view" :style="view" />
        <div v-if="replayX !== null" class="position" :style="{ left: `${replayX}px` }" />
      </template>
    </div>
    <div class="row legend">
      <span v-if="!nothingFound && !found" class="muted clip">
        {{ drawnChannel?.name ?? 'Traffic' }}, {{ shown }} of {{ clock(whole.to) }}
      </span>
      <span class="row grow" role="status"><QuotingText class="grow" :text="nothingFound || found" /></span>
      <div v-for="{ kind, counted, icon, tone, about, keys } in KINDS" :key="kind" class="row kind">
        <button
          class="quiet"
          data-repeats
          :aria-label="`Previous ${kind}`"
          :title="`Previous ${kind} (${keys[0]})`"
          :disabled="!overview?.[counted]"
          @click="step(-1, kind)"
        >
          <ChevronLeft :size="14" />
        </button>
        <component :is="icon" :size="13" :class="overview?.[counted] ? tone : 'muted'" />
        <span class="muted" :title="about">{{ countText(overview?.[counted] ?? 0, kind) }}</span>
        <button
          class="quiet"
          data-repeats
          :aria-label="`Next ${kind}`"
          :title="`Next ${kind} (${keys[1]})`"
          :disabled="!overview?.[counted]"
          @click="step(1, kind)"
        >
          <ChevronRight :size="14" />
        </button>
      </div>
    </div>
  </section>
</template>

<style scoped>
.overview {
  flex: none;
  height: 62px;
  padding: 3px 12px 0;
  border-top: 1px solid var(--border);
  background: var(--surface);
  font-size: 12px;
  contain: strict;
}
.track {
  position: relative;
  height: 34px;
  border-radius: 2px;
  background: var(--plot);
  box-shadow: 0 0 0 1px var(--border);
  touch-action: none;
  user-select: none;
}
.low {
  height: 46px;
}
.low > .track {
  height: 18px;
}
.track > * {
  position: absolute;
  height: 100%;
  pointer-events: none;
}
canvas {
  width: 100%;
}
.view {
  border: solid var(--accent);
  border-width: 1px 2px;
  border-radius: 2px;
  background: color-mix(in srgb, var(--accent) 12%, transparent);
}
.position {
  width: 2px;
  background: var(--text);
}
.legend {
  gap: 10px;
  height: 24px;
  white-space: nowrap;
}
.kind {
  flex: none;
  gap: 3px;
}
.kind button {
  display: grid;
  place-items: center;
  width: 22px;
  height: 22px;
  padding: 0;
}
</style>
