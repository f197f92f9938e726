<script setup lang="ts">
import { Bookmark, ChevronDown, ChevronUp, Download, TriangleAlert } from '@lucide/vue'
import { computed, onBeforeUnmount, ref, useTemplateRef } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import type { RowFormat } from '@shared/api/traffic'
import { plural } from '@shared/util/format'
import IconButton from '../../components/IconButton.vue'
import PaneSplitter from '../../components/PaneSplitter.vue'
import QuotingText from '../../components/QuotingText.vue'
import VirtualRows from '../../components/VirtualRows.vue'
import { panes, pixelsOf } from '../../state/panes'
import { useSize } from '../../state/use-size'
import ColumnHeads from './ColumnHeads.vue'
import { summaryLetters, useColumns } from './columns'
import EventDetail from './EventDetail.vue'
import { fitSummary } from './fit-summary'
import RowsDialog from './RowsDialog.vue'
import { copyRows } from './take-rows'
import { filtersBy, narrowTraffic, shownTable, traffic, trafficIsMain } from './traffic-state'
import { useRows } from './use-rows'

defineProps<{ source: SourceSummary }>()

const SHORTCUTS = [
  { term: 'direction:tx', label: 'TX', title: 'Only what the host sent' },
  { term: 'direction:rx', label: 'RX', title: 'Only what the host received' },
  { term: 'is:error', icon: TriangleAlert, title: 'Only errors and warnings' },
  { term: 'is:bookmark', icon: Bookmark, title: 'Only bookmarked rows' },
]

const { page, first, count, following, notice, tell, pick, pickedRow, goToRow, step, jump, bookmark, toggleFollowing } =
  useRows()
const columns = useColumns(page)
const widths = computed(() => `22px ${columns.value.map(({ pixels }) => `${pixels}px`).join(' ')} minmax(60px, 1fr)`)
const list = useSize(useTemplateRef<HTMLElement>('rows'))
const letters = computed(() => summaryLetters(list.width, columns.value))
const total = computed(() => page.value?.total ?? 0)
const status = computed(() => {
  const searched = page.value?.searched ?? 1
  return `${plural(total.value, 'row')}${searched < 1 ? `, searching ${Math.round(searched * 100)} %` : ''}`
})

const taking = ref(false)
const format = ref<RowFormat>('txt')
const tellCopied = (rows: number): void => tell(`Copied ${plural(rows, 'row')}.`)

async function copyPicked(): Promise<void> {
  const from = await pickedRow().then((found) => found?.place)
  if (from !== undefined) tellCopied(await copyRows('txt', { from, to: from + 1 }))
}

const actions = { jump, goToRow, copyPicked, bookmarkPicked: async () => bookmark((await pickedRow())?.row) }
shownTable.value = actions
onBeforeUnmount(() => shownTable.value === actions && (shownTable.value = null))
</script>

<template>
  <div class="traffic" :class="{ main: trafficIsMain }" :style="{ '--columns': widths }">
    <div ref="rows" class="list">
      <div class="row filter">
        <input
          v-model="traffic.filter"
          class="grow"
          type="search"
          maxlength="500"
          spellcheck="false"
          aria-label="Filter the traffic"
          placeholder="text, key:value, -exclude"
        />
        <button
          v-for="{ term, label, icon, title } in SHORTCUTS"
          :key="term"
          class="quiet"
          :title="title"
          :aria-label="label ? `${label}: ${title}` : title"
          :aria-pressed="filtersBy(term)"
          @click="narrowTraffic(term, !filtersBy(term))"
        >
          <component :is="icon" v-if="icon" />{{ label }}
        </button>
        <small class="status clip" role="status">{{ notice || status }}</small>
        <IconButton
          :icon="ChevronUp"
          data-repeats
          label="Previous finding"
          title="Previous finding (P)"
          @click="jump(-1)"
        />
        <IconButton :icon="ChevronDown" data-repeats label="Next finding" title="Next finding (N)" @click="jump(1)" />
        <IconButton :icon="Download" label="Copy or export these rows" :disabled="total === 0" @click="taking = true" />
        <button :aria-pressed="following" title="Keep up with the newest rows" @click="toggleFollowing">Newest</button>
      </div>
      <ColumnHeads :columns="columns" />
      <VirtualRows
        v-model:first="first"
        v-model:count="count"
        :total="total"
        :role="total ? 'grid' : 'group'"
        aria-label="Traffic"
        tabindex="0"
        @keydown.up.prevent="step(-1)"
        @keydown.down.prevent="step(1)"
        @keydown.page-up.prevent="step(-count)"
        @keydown.page-down.prevent="step(count)"
        @keydown.home.prevent.stop="first = 0"
        @keydown.end.prevent.stop="first = Math.max(0, total - count)"
      >
        <div
          v-for="(row, place) in page?.rows"
          :key="place"
          class="event"
          role="row"
          :aria-selected="row.index === traffic.picked"
          @click="pick(row)"
        >
          <span
            role="gridcell"
            class="mark"
            :class="{ on: row.bookmark !== undefined }"
            :title="row.bookmark === undefined ? 'Bookmark this row (K)' : `Bookmarked: ${row.bookmark}`"
            @click.stop="$event.detail < 2 && bookmark(row)"
            ><Bookmark v-if="row.bookmark !== undefined" role="img" aria-label="Bookmarked"
          /></span>
          <span
            v-for="{ id, number, text } in columns"
            :key="id"
            role="gridcell"
            class="clip"
            :class="[id !== 'name' ? 'muted' : row.severity === 'error' ? 'danger' : row.severity, { number }]"
            :title="id === 'name' ? row.name : undefined"
            >{{ id === 'name' && row.severity ? '⚠ ' : '' }}{{ text(row) }}</span
          >
          <QuotingText v-if="row.severity" role="gridcell" :text="row.summary" />
          <span v-else role="gridcell" class="clip" :title="row.summary">{{ fitSummary(row.summary, letters) }}</span>
        </div>
        <p v-if="page?.total === 0" class="muted none">
          {{ page.searched < 1 ? 'Searching…' : traffic.filter ? 'No event matches.' : 'No events.' }}
          <small v-if="page.searched === 1 && traffic.filter">
            A row must match every word. Type a field as <code>key:value</code>, with 0x for a number in hex. Bytes go
            in wire order.
          </small>
        </p>
      </VirtualRows>
    </div>
    <template v-if="traffic.picked !== null">
      <PaneSplitter v-if="trafficIsMain" pane="detail" edge="bottom" label="Height of the event" />
      <EventDetail
        :index="traffic.picked"
        :wide="trafficIsMain"
        :style="trafficIsMain && { height: `${panes.detail.folded ? 26 : pixelsOf('detail')}px` }"
        @pick="goToRow"
        @close="traffic.picked = null"
      />
    </template>
    <RowsDialog v-if="taking" v-model="format" :total="total" @copied="tellCopied" @close="taking = false" />
  </div>
</template>

<style scoped>
.traffic,
.list {
  display: flex;
  flex: 1;
  min-width: 0;
  min-height: 0;
}
.traffic {
  height: 100%;
}
.main,
.list {
  flex-direction: column;
}
.filter {
  gap: 3px;
  padding: 4px 8px;
  white-space: nowrap;
}
/* Beside an event under the plot, the filter needs the room. */
.traffic:not(.main):has(> section) .filter > .quiet:not([aria-pressed='true']) {
  display: none;
}
.filter > input {
  min-width: 70px;
}
.status {
  padding: 0 4px;
}
.event {
  display: grid;
  grid-template-columns: var(--columns);
  font-size: 12px;
}
.event > *,
.none {
  padding: 0 5px;
}
.none small {
  display: block;
}
.event:hover {
  background: var(--grid);
  cursor: pointer;
}
.event[aria-selected='true'] {
  background: var(--selected);
}
.number {
  text-align: right;
}
.mark {
  display: grid;
  place-items: center;
  color: var(--accent);
}
.mark > svg {
  fill: currentColor;
}
/* A bookmark's outline, which costs less than an icon in every row. */
.event:hover > .mark:not(.on)::before {
  content: '';
  width: 8px;
  height: 11px;
  background: var(--border);
  clip-path: polygon(0 0, 100% 0, 100% 100%, 50% 70%, 0 100%);
}
</style>
