<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue'
import { useSize } from '../state/use-size'

/**
 * Scrolls through any number of rows of one height. The parent fetches and renders just the `count` rows from
 * `first`. The scroll bar is scaled, since a browser cannot make an element tall enough for millions of rows.
 */
const props = defineProps<{ total: number }>()
const first = defineModel<number>('first', { required: true })
const count = defineModel<number>('count', { required: true })

const ROW_PIXELS = 22
const MAX_SCROLL_PIXELS = 8_000_000

const scroller = useTemplateRef('scroller')
const size = useSize(scroller)
const lastFirst = computed(() => Math.max(0, props.total - count.value))
const pixelsPerRow = computed(() => Math.min(ROW_PIXELS, MAX_SCROLL_PIXELS / Math.max(1, lastFirst.value)))
let placedAt = 0
let placedHeight = 0

function onScroll(): void {
  const { scrollTop: top = 0, scrollHeight = 0, clientHeight = 0 } = scroller.value ?? {}
  if (Math.abs(top - placedAt) < 1) return
  // A taller box or a shorter list has the browser scroll back to the end, which is no wish of the user's.
  const isPushedBack = top < placedAt && (clientHeight > placedHeight || top >= scrollHeight - clientHeight - 1)
  placedAt = top
  placedHeight = clientHeight
  if (isPushedBack) return
  first.value = Math.min(lastFirst.value, Math.round(top / pixelsPerRow.value))
}

function place(): void {
  const element = scroller.value
  if (!element) return
  if (Math.round(element.scrollTop / pixelsPerRow.value) !== first.value)
    element.scrollTop = first.value * pixelsPerRow.value
  placedAt = element.scrollTop
  placedHeight = element.clientHeight
}

watch(
  () => size.height,
  (height) => (count.value = Math.max(1, Math.floor(height / ROW_PIXELS))),
)
watch([first, lastFirst], place, { flush: 'post' })
</script>

<template>
  <div ref="scroller" class="scroller" @scroll="onScroll">
    <div :style="{ height: `${size.height + lastFirst * pixelsPerRow}px` }">
      <div class="rows" :style="{ height: `${size.height}px`, '--row': `${ROW_PIXELS}px` }"><slot /></div>
    </div>
  </div>
</template>

<style scoped>
.scroller {
  flex: 1 1 0;
  min-height: 0;
  overflow: hidden auto;
  overflow-anchor: none;
  outline-offset: -2px;
}
.rows {
  position: sticky;
  top: 0;
  overflow: hidden;
}
.rows > :deep(*) {
  height: var(--row);
  line-height: var(--row);
}
</style>
