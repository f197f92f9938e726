<script setup lang="ts">
import { computed } from 'vue'
import type { PaneName } from '@shared/api/workspace'
import { clamp } from '@shared/util/clamp'
import { paneLimits, panes, pixelsOf, togglePane } from '../state/panes'

const KEY_STEP_PIXELS = 40
/** For the window's edge that the pane lies at: which way it grows on the screen, and the keys that grow and shrink it. */
const EDGES = {
  left: { sign: 1, grow: 'ArrowRight', shrink: 'ArrowLeft' },
  right: { sign: -1, grow: 'ArrowLeft', shrink: 'ArrowRight' },
  top: { sign: 1, grow: 'ArrowDown', shrink: 'ArrowUp' },
  bottom: { sign: -1, grow: 'ArrowUp', shrink: 'ArrowDown' },
}

const props = defineProps<{ pane: PaneName; edge: keyof typeof EDGES; label: string }>()
const limits = computed(() => paneLimits.value[props.pane])
const across = computed(() => props.edge === 'top' || props.edge === 'bottom')
const size = computed(() => (panes[props.pane].folded ? 0 : pixelsOf(props.pane)))

function resize(pixels: number): void {
  panes[props.pane] = { pixels: Math.round(clamp(pixels, limits.value.least, limits.value.most)), folded: false }
}

const along = (event: PointerEvent): number => EDGES[props.edge].sign * (across.value ? event.clientY : event.clientX)
let grabbed: { zero: number; pixels: number | null } | null = null

function grab(event: PointerEvent): void {
  ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
  grabbed = { zero: along(event) - size.value, pixels: panes[props.pane].pixels }
}

/** Dragged well past its least size, the pane folds, and later comes back as it was. */
function drag(event: PointerEvent): void {
  if (!grabbed) return
  const pixels = along(event) - grabbed.zero
  if (pixels < limits.value.least / 2) panes[props.pane] = { pixels: grabbed.pixels, folded: true }
  else resize(pixels)
}

const release = (): void => void (grabbed = null)

function onKey(event: KeyboardEvent): void {
  const { grow, shrink } = EDGES[props.edge]
  if (event.key === 'Enter') togglePane(props.pane)
  else if (event.key === grow) resize(size.value + KEY_STEP_PIXELS)
  else if (event.key === shrink && size.value > 0) resize(size.value - KEY_STEP_PIXELS)
  else if (event.key === 'Home') resize(0)
  else if (event.key === 'End') resize(Infinity)
  else return
  event.preventDefault()
}
</script>

<template>
  <div
    class="splitter"
    :class="{ across }"
    role="separator"
    tabindex="0"
    title="Drag to resize. A double click gives the usual size."
    :aria-label="label"
    :aria-orientation="across ? 'horizontal' : 'vertical'"
    aria-valuemin="0"
    :aria-valuemax="Math.round(limits.most)"
    :aria-valuenow="size"
    @pointerdown.left.prevent="grab"
    @pointermove="drag"
    @lostpointercapture="release"
    @dblclick="panes[pane] = { pixels: null, folded: false }"
    @keydown="onKey"
  />
</template>

<style scoped>
.splitter {
  position: relative;
  z-index: 2;
  flex: 0 0 1px;
  outline: 0;
  background: var(--border);
  cursor: col-resize;
  touch-action: none;
}
.splitter::after {
  content: '';
  position: absolute;
  inset: 0 -3px;
}
.across {
  cursor: row-resize;
}
.across::after {
  inset: -3px 0;
}
.splitter:is(:hover, :focus-visible, :active)::after {
  background: var(--accent);
}
</style>
