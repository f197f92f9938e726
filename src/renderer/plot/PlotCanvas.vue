<script setup lang="ts">
import { computed, nextTick, onBeforeUnmount, onMounted, ref, shallowRef, useTemplateRef, watch } from 'vue'
import { clamp } from '@shared/util/clamp'
import { saveAs } from '../host/download'
import { palette } from '../state/theme'
import { useSize } from '../state/use-size'
import { LEGEND_PIXELS, MARGIN, type Scene } from './geometry'
import { useGestures } from './gestures'
import { useLaneDrop } from './lane-drag'
import LaneLegend from './LaneLegend.vue'
import LaneMenu from './LaneMenu.vue'
import { channelToReveal, showChannels } from './lanes'
import type { WholeFrame } from './kept-traces'
import { Painter } from './painter'
import { pictureOf } from './picture'
import { usePlotBox } from './plot-box'
import { onScreen, plot } from './plot-state'
import { plottableChannels } from './plottable'
import { sceneOf } from './scene'
import TimeAxisChoice from './TimeAxisChoice.vue'
import { usePlotFrames } from './use-plot-frames'
import { usePointerValues } from './use-pointer-values'

const root = useTemplateRef<HTMLElement>('root')
const traces = useTemplateRef<HTMLCanvasElement>('traces')
const axes = useTemplateRef<HTMLCanvasElement>('axes')

const box = usePlotBox(useSize(root))
const gestures = useGestures(box)
const { target, listeners: dropListeners } = useLaneDrop(box)
const { x: pointerX, locate, reading } = usePointerValues()
const menu = shallowRef<{ channelId: string; beside: DOMRect } | null>(null)
const axisTitle = ref('')
const hasStartTime = ref(false)
let painter: Painter | undefined
let scene: Scene | null = null

function paint(frame: WholeFrame): void {
  scene = sceneOf(frame, box)
  Object.assign(onScreen, { from: frame.from, to: frame.to, sweepAt: frame.sweepAt })
  painter?.paint(scene, box.left - LEGEND_PIXELS)
  axisTitle.value = scene.ticks.title
  hasStartTime.value = frame.startedAtMs !== null
  locate(scene)
}

onMounted(() => {
  if (traces.value && axes.value) painter = new Painter(traces.value, axes.value)
})
onBeforeUnmount(() => painter?.dispose())
usePlotFrames(box, paint)
watch([() => box.placed, () => box.scrollTop, () => box.height, palette], () => scene && paint(scene.frame))
watch(pointerX, () => locate(scene))

const legendOf = (channelId: string): HTMLElement | null | undefined =>
  root.value?.querySelector<HTMLElement>(`[data-channel="${CSS.escape(channelId)}"]`)

watch(
  [channelToReveal, () => box.placed],
  ([channelId]) => {
    const legend = channelId && legendOf(channelId)
    if (!legend) return
    legend.closest('[role="group"]')?.scrollIntoView({ block: 'nearest' })
    channelToReveal.value = null
  },
  { flush: 'post' },
)

const dropStyle = computed(() => {
  if (!target.value) return undefined
  const { lane, side } = target.value
  const top = box.ribbon + lane.top - box.scrollTop + (side === 'below' ? lane.height : 0)
  return side ? { top: `${top - 2}px`, height: '4px' } : { top: `${top}px`, height: `${lane.height}px` }
})

/** The focus goes back to the channel's legend, wherever the menu has moved it. */
async function closeMenu(channelId: string): Promise<void> {
  if (menu.value?.channelId === channelId) menu.value = null
  await nextTick()
  const entry = legendOf(channelId)
  if (openedByKey && !menu.value && document.activeElement === document.body) (entry ?? traces.value)?.focus()
}

let openedByKey = false
function openMenu(channelId: string, opener: HTMLElement): void {
  openedByKey = opener.matches(':focus-visible')
  menu.value = { channelId, beside: opener.getBoundingClientRect() }
}

const showAll = (): void =>
  showChannels(
    plottableChannels.value.map(({ id }) => id),
    true,
  )

async function savePng(): Promise<void> {
  if (scene) saveAs('plot.png', await pictureOf(scene.frame, box))
}
defineExpose({ savePng })
</script>

<template>
  <div ref="root" class="plot" v-on="dropListeners">
    <div
      class="scroller"
      :style="{ top: `${box.ribbon}px`, bottom: `${MARGIN.bottom}px` }"
      @scroll="box.scrollTop = ($event.target as Element).scrollTop"
    >
      <div class="legends" :style="{ height: `${box.placed.total}px` }">
        <LaneLegend
          v-for="lane in box.placed.lanes"
          :key="lane.id"
          :lane="lane"
          :box="box"
          :pointed="reading?.values"
          @menu="openMenu"
        />
      </div>
    </div>
    <canvas ref="axes" class="axes" aria-hidden="true" :style="{ left: `${LEGEND_PIXELS}px` }" />
    <div class="traces" :style="{ left: `${box.left}px` }">
      <canvas
        ref="traces"
        role="img"
        aria-label="Plot"
        tabindex="0"
        v-on="gestures"
        @mousemove="pointerX = $event.offsetX"
        @mouseleave="pointerX = null"
      />
      <template v-if="pointerX !== null">
        <div class="hair" :style="{ translate: `${pointerX}px`, top: `${box.ribbon}px` }" />
        <span v-if="reading" class="pointed" :style="{ left: `${clamp(pointerX, 40, box.width - 40)}px` }">{{
          reading.label
        }}</span>
      </template>
    </div>
    <TimeAxisChoice
      v-model="plot.layout.axis"
      class="axis-choice"
      :heading="axisTitle"
      :has-start-time="hasStartTime"
    />
    <p v-if="box.placed.lanes.length === 0" class="none empty">
      No channel is shown. Tick or drag one from the list, or <button @click="showAll">Show all</button>
    </p>
    <div v-if="target" class="drop" :style="dropStyle">
      <span v-if="!target.side">Overlay</span>
    </div>
    <LaneMenu v-if="menu" :key="menu.channelId" v-bind="menu" :box="box" @close="closeMenu" />
  </div>
</template>

<style scoped>
.plot {
  position: relative;
  flex: 1 1 0;
  min-height: 60px;
  background: var(--plot);
  contain: strict;
}
.scroller,
.axes,
.traces,
.hair,
.pointed,
.axis-choice,
.none,
.drop {
  position: absolute;
}
.scroller,
.none,
.drop {
  inset-inline: 0;
}
.scroller {
  overflow: hidden auto;
}
.legends {
  position: relative;
}
.axes,
.hair,
.pointed,
.drop {
  pointer-events: none;
}
.traces canvas {
  display: block;
  outline-offset: -2px;
  cursor: crosshair;
  touch-action: none;
}
.hair {
  bottom: 20px;
  width: 1px;
  background: var(--accent);
  opacity: 0.6;
}
.pointed {
  bottom: 3px;
  padding: 1px 5px;
  border-radius: 3px;
  background: var(--accent);
  color: var(--on-accent);
  font-size: 11px;
  translate: -50%;
}
.axis-choice {
  bottom: 0;
  left: 6px;
}
.none {
  top: 30%;
}
.drop {
  display: grid;
  place-items: center;
  border: 2px solid var(--accent);
  border-radius: 4px;
  background: color-mix(in srgb, var(--accent) 14%, transparent);
}
.drop span {
  padding: 1px 8px;
  border-radius: 4px;
  background: var(--accent);
  color: var(--on-accent);
}
</style>
