<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { type HexRow, partsOf } from '@shared/analysis/boards/preview'
import { toHex } from '@shared/util/bytes'
import VirtualRows from '../../../components/VirtualRows.vue'
import { fieldColours, pointedPath } from '../colours'

/** While it `follows`, it shows the last rows. Scrolling or choosing a row asks the parent to hold them still. */
const props = defineProps<{ rows: readonly HexRow[]; follows: boolean }>()
const emit = defineEmits<{ hold: [] }>()
const MAX_PARTS_IN_ROW = 48
const [first, count] = [ref(0), ref(1)]
const chosen = ref<number | null>(null)

watch(
  [() => props.rows, () => props.follows, count],
  () => {
    first.value = Math.max(0, Math.min(props.follows ? Infinity : first.value, props.rows.length - count.value))
    if (props.follows) chosen.value = null
  },
  { immediate: true },
)

function lineOf({ bytes, kind, fault }: HexRow, limit: number) {
  const parts = (kind ? partsOf(kind, bytes) : []).slice(0, limit).map((part) => ({
    ...part,
    hex: toHex(bytes.subarray(part.start, part.end), ' '),
    style: { '--field': fieldColours.value.get(part.path) },
  }))
  return {
    // A crc4 shares its byte with the field before it.
    parts: parts.filter(({ start }, at) => start !== parts[at - 1]?.start),
    // A row has room for the first sample of a repeat. The chosen row shows them all.
    values: parts.filter(
      ({ use, path }, at) => use === 'value' && parts.findIndex((part) => part.path === path) === at,
    ),
    brief: fault?.replace(/^The check fails: the frame holds (\w+), and its \S+ is (\w+)\.$/, 'holds $1, not $2'),
    plain: kind ? '' : toHex(bytes.subarray(0, 4 * limit), ' '),
    verdict: fault ? (kind ? '✗' : '–') : kind?.check ? '✓' : '',
    fault,
  }
}

const lines = computed(() =>
  props.rows.slice(first.value, first.value + count.value).map((row) => lineOf(row, MAX_PARTS_IN_ROW)),
)
const detail = computed(() => {
  const row = chosen.value === null ? undefined : props.rows.at(chosen.value)
  return row && lineOf(row, Infinity)
})
const isLit = (path: string): boolean => pointedPath.value !== null && path.startsWith(pointedPath.value)

function choose(index: number): void {
  chosen.value = chosen.value === index ? null : index
}
</script>

<template>
  <div class="hex mono" role="group" aria-label="Frames in hex">
    <VirtualRows
      v-model:count="count"
      v-model:first="first"
      :total="rows.length"
      tabindex="0"
      @pointerdown="emit('hold')"
      @keydown.up="emit('hold')"
      @keydown.page-up="emit('hold')"
      @wheel.passive="emit('hold')"
    >
      <div
        v-for="(line, at) in lines"
        :key="at"
        class="line"
        :class="{ chosen: first + at === chosen }"
        :title="line.fault ?? undefined"
        @pointerdown="choose(first + at)"
      >
        <span class="verdict" :class="line.fault ? 'danger' : 'good'">{{ line.verdict }}</span>
        <span
          class="clip bytes"
          :class="{ muted: line.plain && line.fault, alone: !line.fault && line.values.length === 0 }"
        >
          <span
            v-for="part in line.parts"
            :key="part.start"
            class="part"
            :class="{ lit: isLit(part.path) }"
            :style="part.style"
            :title="`${part.label}: ${part.value}`"
            >{{ part.hex }}</span>{{ line.plain }}
        </span>
        <span v-if="line.fault" class="clip grow danger words">{{ line.brief }}</span>
        <span v-else class="clip grow">
          <span v-for="part in line.values" :key="part.start" class="value" :style="part.style">{{ part.value }}</span>
        </span>
      </div>
    </VirtualRows>
    <div v-if="detail" class="detail" role="group" aria-label="The chosen row">
      <p v-if="detail.fault" class="danger words">{{ detail.fault }}</p>
      <span v-for="part in detail.parts" :key="part.start">
        <span class="part" :style="part.style">{{ part.hex }}</span> <span class="muted">{{ part.label }}</span>
        {{ part.use === 'value' ? part.value : '' }}
      </span>
      {{ detail.plain }}
    </div>
  </div>
</template>

<style scoped>
.hex {
  display: flex;
  flex: 1 1 0;
  flex-direction: column;
  min-height: 0;
  border: 1px solid var(--border);
  border-radius: 5px;
  background: var(--plot);
}
.line {
  display: flex;
  gap: 6px;
  padding: 0 6px;
  cursor: pointer;
}
.chosen {
  background: var(--selected);
}
.verdict {
  flex: 0 0 10px;
}
.bytes {
  flex: none;
  max-width: 62%;
}
.alone {
  max-width: 95%;
}
.part {
  margin-right: 2px;
  padding: 1px 2px;
  border-radius: 3px;
  background: color-mix(in srgb, var(--field) 24%, transparent);
}
.lit {
  outline: 1px solid var(--text);
  outline-offset: -1px;
}
.value {
  margin-right: 1ch;
  color: var(--field);
}
.words {
  font-size: 11px;
}
.detail {
  display: flex;
  flex-wrap: wrap;
  gap: 2px 14px;
  max-height: 45%;
  padding: 5px 8px;
  border-top: 1px solid var(--border);
  overflow-y: auto;
}
.detail p {
  width: 100%;
}
</style>
