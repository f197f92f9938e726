<script setup lang="ts">
import { Bookmark, X } from '@lucide/vue'
import { computed, useTemplateRef, watch } from 'vue'
import { inspectEvent, setBookmark, type TrafficRow } from '@shared/api/traffic'
import type { EventFields } from '@shared/model/event'
import ByteView from '../../components/ByteView.vue'
import IconButton from '../../components/IconButton.vue'
import { call } from '../../host/workbench'
import { plot } from '../../plot/plot-state'
import { file, session } from '../../state/session'
import { useQuery } from '../../state/use-query'
import LikelyCause from './LikelyCause.vue'
import ShowOnly from './ShowOnly.vue'

/** `wide` is under the table, with the bytes beside the rest. */
const props = defineProps<{ index: number; wide: boolean }>()
defineEmits<{ close: []; pick: [row: TrafficRow] }>()

// Live, a response or a finding may come this many rows after the one picked.
const SETTLED_ROWS = 3000
const detail = useQuery(
  () => {
    const { events = 0, markers } = session.value ?? {}
    return [props.index, markers, plot.revision, !file.value && Math.min(events, props.index + SETTLED_ROWS)]
  },
  () => call(inspectEvent, { index: props.index }),
).result

const section = useTemplateRef('section')
watch(
  () => props.index,
  () => section.value?.querySelectorAll('.scrolls').forEach((part) => part.scrollTo(0, 0)),
)

const fields = computed((): EventFields => detail.value?.event.fields ?? {})

async function toggleBookmark(): Promise<void> {
  await call(setBookmark, { index: props.index, on: !detail.value?.bookmark })
  plot.revision++
}
</script>

<template>
  <section ref="section" class="detail" :class="{ wide }" aria-label="Event">
    <div class="row title">
      <strong class="clip">{{ detail?.event.name }}</strong>
      <span class="muted number">row {{ index + 1 }}</span>
      <ShowOnly v-if="wide && detail" class="grow end" :event="detail.event" />
      <span v-else class="grow" />
      <IconButton
        class="quiet"
        :icon="Bookmark"
        label="Bookmark this row"
        :aria-pressed="!!detail?.bookmark"
        @click="toggleBookmark"
      />
      <IconButton class="quiet" :icon="X" label="Close the event" @click="$emit('close')" />
    </div>
    <div v-if="detail" class="body scrolls">
      <div class="stack tight scrolls">
        <p v-if="wide || detail.parts.length === 0 || detail.event.severity">{{ detail.event.summary }}</p>
        <LikelyCause v-if="fields.cause" :cause="fields.cause" />
        <ByteView v-if="!wide && detail.event.bytes" :bytes="detail.event.bytes" :parts="detail.parts" />
        <div v-if="detail.related.length > 0" role="group" aria-label="In the same exchange">
          <button
            v-for="row in detail.related"
            :key="row.index"
            class="quiet clip related"
            :title="row.summary"
            @click="$emit('pick', row)"
          >
            {{ row.index < index ? '↑' : '↓' }} {{ row.direction?.toUpperCase() ?? `⚠ ${row.name}` }}
            <span class="muted">{{ row.summary || row.name }}</span>
          </button>
        </div>
        <ShowOnly v-if="!wide" class="wrap" :event="detail.event" />
      </div>
      <div v-if="wide && detail.event.bytes" class="scrolls">
        <ByteView :bytes="detail.event.bytes" :parts="detail.parts" />
      </div>
    </div>
  </section>
</template>

<style scoped>
.detail {
  display: flex;
  flex: none;
  flex-direction: column;
  font-size: 12px;
  overflow-wrap: anywhere;
}
.detail:not(.wide) {
  width: 40%;
  border-left: 1px solid var(--border);
}
.title {
  padding: 2px 4px 2px 10px;
}
.number {
  flex: none;
}
.title > button {
  height: 22px;
}
.body {
  display: flex;
  flex: 1;
  min-height: 0;
  overflow-y: auto;
}
.body > * {
  flex: 1;
  min-width: 0;
  padding: 0 10px 8px;
}
.wide .body > * {
  overflow-y: auto;
}
.wide .body > * + * {
  border-left: 1px solid var(--border);
}
.notice {
  padding-block: 3px;
}
.related {
  display: block;
  width: 100%;
  height: 22px;
  text-align: left;
}
</style>
