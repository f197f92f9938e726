<script setup lang="ts">
import { ArrowDown, ArrowUp, EyeOff, FoldVertical, UnfoldVertical, Ungroup } from '@lucide/vue'
import { computed, onMounted, ref, useTemplateRef, watch } from 'vue'
import { clamp } from '@shared/util/clamp'
import { sources, sourceTitle } from '../state/session'
import { palette } from '../state/theme'
import { evenHeights, moveLane, overlay, separate, setPaper, setShare, showChannels } from './lanes'
import type { PlotBox } from './plot-box'
import { plot } from './plot-state'
import { plottableChannels } from './plottable'

const HEIGHT_STEP = 1.5
const COLOUR_NAMES = ['Green', 'Blue', 'Orange', 'Purple', 'Pink', 'Teal', 'Yellow', 'Grey']

const props = defineProps<{ channelId: string; box: PlotBox; beside: DOMRect }>()
const emit = defineEmits<{ close: [channelId: string] }>()

const menu = useTemplateRef('menu')
const lanes = computed(() => props.box.placed.lanes)
const at = computed(() => lanes.value.findIndex(({ channels }) => channels.some(({ id }) => id === props.channelId)))
const lane = computed(() => (at.value < 0 ? undefined : lanes.value[at.value]))
const channel = computed(() => lane.value?.channels.find(({ id }) => id === props.channelId))
const others = computed(() =>
  plottableChannels.value
    .filter(({ id }) => !lane.value?.channels.some((own) => own.id === id))
    .map(({ id, name, sourceId }) => {
      const source = sources.value.length > 1 && sources.value.find((each) => each.id === sourceId)
      return { id, label: source ? `${name} (${sourceTitle(source)})` : name }
    }),
)

onMounted(() => {
  if (!menu.value) return
  menu.value.showPopover()
  const top = clamp(props.beside.top, 0, innerHeight - menu.value.offsetHeight - 8)
  Object.assign(menu.value.style, { left: `${props.beside.right + 4}px`, top: `${top}px` })
  menu.value.querySelector<HTMLElement>('[aria-pressed=true]')?.focus()
})
watch(channel, (shown) => shown ?? emit('close', props.channelId))

function move(step: -1 | 1): void {
  const neighbour = lanes.value[at.value + step]
  if (neighbour) moveLane(props.channelId, step < 0 ? 'above' : 'below', neighbour.id)
}

function resize(factor: number): void {
  if (lane.value) setShare(props.channelId, (lane.value.height / props.box.placed.unit) * factor)
}

const toAdd = ref('')
function add(): void {
  if (toAdd.value) overlay(toAdd.value, props.channelId)
  toAdd.value = ''
}
</script>

<template>
  <dialog
    v-if="lane && channel"
    ref="menu"
    popover
    :aria-label="`Lane menu of ${channel.name}`"
    @toggle="$event.newState === 'closed' && emit('close', props.channelId)"
  >
    <div class="stack" data-repeats>
      <strong class="clip">{{ channel.name }}</strong>
      <div class="row" role="group" aria-label="Colour">
        <button
          v-for="(colour, place) in palette.traces"
          :key="place"
          class="swatch"
          :style="{ background: colour }"
          :aria-label="COLOUR_NAMES[place]"
          :aria-pressed="colour === channel.colour"
          @click="plot.layout.colours[channelId] = place"
        />
      </div>
      <div class="pairs">
        <button :aria-disabled="lane.channels.length === 1" @click="separate(channelId)">
          <Ungroup :size="14" /> Own lane
        </button>
        <button @click="showChannels([channelId], false)"><EyeOff :size="14" /> Hide</button>
      </div>
      <h3>Lane</h3>
      <div class="row">
        <select v-model="toAdd" class="grow" aria-label="Channel to overlay">
          <option value="" disabled>Another channel…</option>
          <option v-for="{ id, label } in others" :key="id" :value="id">{{ label }}</option>
        </select>
        <button :aria-disabled="!toAdd" @click="add">Overlay</button>
      </div>
      <div class="pairs">
        <button :aria-disabled="at === 0" @click="move(-1)"><ArrowUp :size="14" /> Move up</button>
        <button :aria-disabled="at === lanes.length - 1" @click="move(1)"><ArrowDown :size="14" /> Move down</button>
        <button @click="resize(HEIGHT_STEP)"><UnfoldVertical :size="14" /> Taller</button>
        <button @click="resize(1 / HEIGHT_STEP)"><FoldVertical :size="14" /> Shorter</button>
      </div>
      <button @click="evenHeights">Make all lanes even</button>
      <label class="check">
        <input
          type="checkbox"
          :checked="lane.paper"
          :disabled="lane.paperObstacle !== null && !lane.paper"
          @change="setPaper(channelId, !lane.paper)"
        />
        ECG paper: 25 mm/s, 10 mm/mV
      </label>
      <small v-if="lane.paperObstacle">{{ lane.paperObstacle }}</small>
    </div>
  </dialog>
</template>

<style scoped>
dialog {
  inset: auto;
  width: 256px;
  margin: 0;
  padding: 10px;
  border: 1px solid var(--border);
  border-radius: 8px;
  background: var(--surface);
  color: inherit;
  box-shadow: var(--shadow);
  overflow-wrap: anywhere;
}
.pairs {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 6px;
}
.pairs button {
  display: flex;
  align-items: center;
  gap: 6px;
}
/* These keep the focus when they have nothing left to do. */
[aria-disabled='true'] {
  opacity: 0.5;
  cursor: default;
}
.swatch {
  flex: 1;
  height: 24px;
  padding: 0;
  border: 0;
}
.swatch[aria-pressed='true'] {
  border: 2px solid var(--text);
  box-shadow: inset 0 0 0 2px var(--surface);
}
</style>
