<script setup lang="ts">
import { computed, ref } from 'vue'
import type { EventPart } from '@shared/model/event'
import { printable, toHex } from '@shared/util/bytes'

/** Bytes in hex with the fields that they hold. Pointing at either highlights the other. */
const props = defineProps<{ bytes: Uint8Array; parts: readonly EventPart[] }>()
const pointed = ref<number | null>(null)
const lit = computed(() => (pointed.value === null ? undefined : props.parts.at(pointed.value)))

const holds = (part: EventPart | undefined, at: number): boolean =>
  part !== undefined && at >= part.start && at < part.end

function pointAtByte(at: number): void {
  const innermost = props.parts.findLastIndex((part) => holds(part, at))
  pointed.value = innermost < 0 ? null : innermost
}
</script>

<template>
  <div class="stack tight" @mouseleave="pointed = null">
    <div class="bytes mono" role="group" aria-label="Bytes">
      <span v-for="(byte, at) in bytes" :key="at" :class="{ lit: holds(lit, at) }" @mouseenter="pointAtByte(at)">{{
        toHex([byte])
      }}</span>
    </div>
    <div v-if="parts.length === 0" class="mono muted text">{{ printable(bytes) }}</div>
    <div v-else role="list" aria-label="Fields">
      <div
        v-for="(part, at) in parts"
        :key="at"
        class="part"
        :class="{ lit: at === pointed }"
        role="listitem"
        tabindex="0"
        @mouseenter="pointed = at"
        @focus="pointed = at"
      >
        <span class="muted" :style="{ paddingLeft: `${(part.depth ?? 0) * 12}px` }">{{ part.label }}</span>
        <span class="text">{{ part.value }}</span>
      </div>
    </div>
  </div>
</template>

<style scoped>
.bytes {
  position: sticky;
  top: 0;
  display: flex;
  flex-wrap: wrap;
  background: var(--surface);
}
.bytes span {
  padding: 0 3px;
}
.part {
  display: grid;
  grid-template-columns: 42% 1fr;
  gap: 8px;
  padding: 0 3px;
}
.text {
  overflow-wrap: anywhere;
}
.lit {
  background: var(--selected);
}
</style>
