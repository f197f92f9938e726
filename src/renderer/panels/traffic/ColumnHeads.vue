<script setup lang="ts">
import { type Column, COLUMN_PIXELS, resizeColumn } from './columns'

defineProps<{ columns: readonly Column[] }>()

const KEY_STEP_PIXELS = 20
/** Where the pointer would be for a width of 0. */
let zero: number | null = null

function grab(event: PointerEvent, { pixels }: Column): void {
  ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
  zero = event.clientX - pixels
}

const drag = (event: PointerEvent, { id }: Column): unknown => zero === null || resizeColumn(id, event.clientX - zero)
const release = (): void => void (zero = null)
</script>

<template>
  <div class="heads muted" role="group" aria-label="Columns">
    <span />
    <div v-for="column in columns" :key="column.id" class="head" :class="{ number: column.number }">
      <div class="clip" :title="column.about">{{ column.title }}</div>
      <div
        class="grip"
        role="separator"
        tabindex="0"
        aria-orientation="vertical"
        title="Drag to resize. A double click gives the usual width."
        :aria-label="`Width of the column ${column.title}`"
        :aria-valuemin="COLUMN_PIXELS.least"
        :aria-valuemax="COLUMN_PIXELS.most"
        :aria-valuenow="column.pixels"
        @pointerdown.left.prevent="grab($event, column)"
        @pointermove="drag($event, column)"
        @lostpointercapture="release"
        @dblclick="resizeColumn(column.id, null)"
        @keydown.left.prevent="resizeColumn(column.id, column.pixels - KEY_STEP_PIXELS)"
        @keydown.right.prevent="resizeColumn(column.id, column.pixels + KEY_STEP_PIXELS)"
      />
    </div>
    <div class="head clip">Summary</div>
  </div>
</template>

<style scoped>
.heads {
  display: grid;
  flex: none;
  grid-template-columns: var(--columns);
  overflow: hidden;
  border-block: 1px solid var(--border);
  font-size: 12px;
  line-height: 20px;
  user-select: none;
}
.head {
  position: relative;
  padding: 0 5px;
}
.number {
  text-align: right;
}
.grip {
  position: absolute;
  inset: 0 -4px 0 auto;
  z-index: 1;
  width: 7px;
  outline: 0;
  background: linear-gradient(var(--border), var(--border)) center / 1px 100% no-repeat;
  cursor: col-resize;
  touch-action: none;
}
.grip:is(:hover, :focus-visible, :active) {
  background: var(--accent);
}
</style>
