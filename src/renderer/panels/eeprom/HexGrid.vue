<script setup lang="ts">
import { computed, ref, useId, watch } from 'vue'
import { Cell, type ChipMap } from '@shared/api/eeprom'
import { hexAddress, hexByte } from '@shared/protocols/eeprom/chips'
import { clamp } from '@shared/util/clamp'
import VirtualRows from '../../components/VirtualRows.vue'
import { cellState, shownValue } from './cells'
import { memory } from './memory-state'

const props = defineProps<{ map: ChipMap; differing: ReadonlySet<number> }>()
const COLUMNS = 16
const OFFSETS = Array.from({ length: COLUMNS }, (_, offset) => offset)

const id = useId()
const first = ref(0)
const count = ref(1)
const total = computed(() => props.map.chip.bytes / COLUMNS)
const active = computed(() => memory.selected.at(-1))
const rowStarts = computed(() =>
  Array.from({ length: clamp(total.value - first.value, 0, count.value) }, (_, row) => (first.value + row) * COLUMNS),
)

function asText(start: number): string {
  const { values, flags } = props.map
  const character = (at: number): string =>
    values[at] >= 32 && values[at] < 127 ? String.fromCharCode(values[at]) : '.'
  return OFFSETS.map((offset) => (flags[start + offset] ? character(start + offset) : ' ')).join('')
}

function scrollFrom(row: number): void {
  first.value = clamp(row, 0, Math.max(0, total.value - count.value))
}

const scrollTo = (row: number): void => scrollFrom(clamp(first.value, row - count.value + 1, row))

function onKey(event: KeyboardEvent): void {
  const page = COLUMNS * count.value
  const steps: Record<string, number | undefined> = {
    ...{ ArrowLeft: -1, ArrowRight: 1, ArrowUp: -COLUMNS, ArrowDown: COLUMNS },
    ...{ PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity },
  }
  const step = steps[event.key]
  if (step === undefined) return
  event.preventDefault()
  memory.selected = [active.value === undefined ? 0 : clamp(active.value + step, 0, props.map.chip.bytes - 1)]
}

// In a large chip the traffic may be far down.
watch([active, count, () => props.map.chip.address], () => {
  const firstSeenRow = Math.floor(props.map.flags.findIndex(Boolean) / COLUMNS)
  if (active.value !== undefined) scrollTo(Math.floor(active.value / COLUMNS))
  else scrollFrom(firstSeenRow < count.value ? 0 : firstSeenRow)
})
</script>

<template>
  <div class="hex mono">
    <div class="line muted" aria-hidden="true">
      <span class="address" />
      <span v-for="offset in OFFSETS" :key="offset" class="cell">{{ offset.toString(16) }}</span>
    </div>
    <VirtualRows
      v-model:first="first"
      v-model:count="count"
      :total="total"
      role="grid"
      aria-label="Memory map"
      tabindex="0"
      :aria-activedescendant="active === undefined ? undefined : `${id}-${active}`"
      @keydown="onKey"
    >
      <div v-for="start in rowStarts" :key="start" class="line" role="row">
        <span class="address muted" role="rowheader">{{ hexAddress(start) }}</span>
        <span
          v-for="address in OFFSETS.map((offset) => start + offset)"
          :id="`${id}-${address}`"
          :key="address"
          role="gridcell"
          class="cell"
          :class="{ differs: differing.has(address), contradicted: map.flags[address] & Cell.contradicted }"
          :data-state="cellState(map.flags[address])"
          :aria-selected="memory.selected.includes(address)"
          :aria-label="`0x${hexAddress(address)} ${cellState(map.flags[address])}${map.flags[address] ? ` ${hexByte(map.values[address])}` : ''}`"
          @click="memory.selected = [address]"
          >{{ shownValue(map, address) }}</span
        >
        <span class="text muted" aria-hidden="true">{{ asText(start) }}</span>
      </div>
    </VirtualRows>
  </div>
</template>

<style scoped src="./cells.css"></style>
<style scoped>
.hex {
  container-type: inline-size;
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
}
.line {
  display: flex;
  align-items: center;
  gap: 1px;
}
.address {
  flex: none;
  width: 38px;
  padding-left: 4px;
}
.cell:nth-child(10) {
  margin-left: 6px;
}
[role='gridcell'] {
  cursor: pointer;
}
.text {
  margin-left: 8px;
  white-space: pre;
}
@container (width < 555px) {
  .text {
    display: none;
  }
}
</style>
