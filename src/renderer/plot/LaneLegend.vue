<script setup lang="ts">
import { EllipsisVertical, Funnel, GripVertical } from '@lucide/vue'
import { edgeMover, endDrag, startDrag } from './lane-drag'
import { evenHeights } from './lanes'
import LegendValue from './LegendValue.vue'
import type { PlacedLane, PlotBox } from './plot-box'

const props = defineProps<{
  lane: PlacedLane
  box: PlotBox
  pointed: ReadonlyMap<string, number | null> | undefined
}>()
defineEmits<{ menu: [channelId: string, opener: HTMLElement] }>()

let resizing: { y: number; move: (pixels: number) => void } | null = null

function startResize(event: PointerEvent): void {
  ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
  resizing = { y: event.clientY, move: edgeMover(props.box, props.lane.id) }
}

const resize = (event: PointerEvent): void => resizing?.move(event.clientY - resizing.y)
const endResize = (): void => void (resizing = null)
const channelIds = (): string[] => props.lane.channels.map(({ id }) => id)
</script>

<template>
  <div
    class="lane"
    role="group"
    :aria-label="`Lane of ${lane.channels.map(({ name }) => name).join(', ')}`"
    :style="{ top: `${lane.top}px`, height: `${lane.height}px`, width: `${box.left}px` }"
  >
    <div
      class="grip"
      draggable="true"
      title="Drag to move the lane"
      @dragstart="startDrag($event, channelIds(), true)"
      @dragend="endDrag"
    >
      <GripVertical :size="11" aria-hidden="true" />
    </div>
    <div class="entries">
      <div
        v-for="{ id, name, unit, colour, filter } in lane.channels"
        :key="id"
        class="entry"
        draggable="true"
        :title="`${name}${filter && `, filtered: ${filter}`}\nDrag onto a lane to overlay it. Click for the menu.`"
        @dragstart="startDrag($event, [id])"
        @dragend="endDrag"
      >
        <button
          :style="{ color: colour }"
          :aria-label="`Lane menu of ${name}`"
          aria-haspopup="dialog"
          :data-channel="id"
          @click="$emit('menu', id, $event.currentTarget as HTMLElement)"
        >
          <span class="clip grow">{{ name }}</span>
          <EllipsisVertical :size="12" aria-hidden="true" />
        </button>
        <LegendValue :channel-id="id" :unit="unit" :pointed="pointed" />
        <p v-if="filter" class="note clip"><Funnel :size="9" role="img" aria-label="Filtered" /> {{ filter }}</p>
      </div>
      <p v-if="lane.note" class="note clip" :title="lane.paperObstacle ?? undefined">{{ lane.note }}</p>
    </div>
    <div
      class="edge"
      title="Drag to resize. A double click makes all lanes even."
      @pointerdown.left="startResize"
      @pointermove="resize"
      @lostpointercapture="endResize"
      @dblclick="evenHeights"
    />
  </div>
</template>

<style scoped>
.lane {
  position: absolute;
  display: flex;
  font-size: 12px;
  line-height: 15px;
  user-select: none;
}
.grip {
  width: 12px;
  padding-top: 3px;
  color: var(--muted);
  opacity: 0.5;
  cursor: grab;
}
.entries {
  width: 100px;
  padding-top: 1px;
}
.entry,
button {
  cursor: grab;
}
button {
  display: flex;
  align-items: center;
  width: 100%;
  height: 15px;
  padding: 0;
  border: 0;
  border-radius: 3px;
  background: none;
  font-weight: 600;
  text-align: left;
  outline-offset: -1px;
}
button svg {
  flex: none;
  color: var(--muted);
  cursor: pointer;
}
button:hover {
  background: var(--selected);
}
.note {
  color: var(--muted);
  font-size: 10px;
  line-height: 14px;
}
.edge {
  position: absolute;
  inset: auto 0 0;
  height: 5px;
  background: linear-gradient(var(--grid), var(--grid)) 0 2px / 112px 1px no-repeat;
  cursor: row-resize;
  touch-action: none;
}
.edge:hover {
  background: var(--accent);
}
</style>
