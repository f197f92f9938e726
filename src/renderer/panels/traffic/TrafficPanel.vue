<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { fetchTraffic, type TrafficRow } from '@shared/api/traffic'
import { formatClock, plural } from '@shared/util/format'
import QuotingText from '../../components/QuotingText.vue'
import VirtualRows from '../../components/VirtualRows.vue'
import { call } from '../../host/workbench'
import { isInView, reveal } from '../../plot/navigation'
import { file, position, session, sources, sourceTitle } from '../../state/session'
import { useQuery } from '../../state/use-query'
import EventDetail from './EventDetail.vue'
import { filtersBy, narrowTraffic, traffic } from './traffic-state'

defineProps<{ source: SourceSummary }>()

const SHORTCUTS = [
  { term: 'direction:tx', label: 'TX', title: 'Only what the host sent' },
  { term: 'direction:rx', label: 'RX', title: 'Only what the host received' },
  { term: 'is:error', label: '⚠', title: 'Only errors and warnings' },
]

const count = ref(1)
/** The first row in view; null while following the newest events or the replay position. */
const offset = ref<number | null>(null)
/** The event to keep in view while `offset` is null, so that a change of filter shows its neighbours. */
const around = ref(traffic.picked)
const following = computed(() => offset.value === null && around.value === null)
const replayPosition = computed(() => (file.value ? position.value : null))
const { result: page, refresh } = useQuery(
  () => [traffic.filter, offset.value, around.value, count.value, session.value?.events, replayPosition.value],
  () =>
    call(fetchTraffic, {
      filter: traffic.filter,
      offset: offset.value,
      around: around.value,
      count: Math.min(500, count.value),
    }),
)
const first = computed({ get: () => offset.value ?? page.value?.offset ?? 0, set: (row) => (offset.value = row) })

watch(page, (latest) => latest && latest.searched < 1 && refresh())
watch(
  () => traffic.filter,
  () => showAround(traffic.picked),
)
// Picking a row moves the position too, and must not scroll the table.
let pickedTime = NaN
watch(replayPosition, () => isInView(pickedTime) || showAround(null))

function showAround(index: number | null): void {
  offset.value = null
  around.value = index
}

function pickRelated(row: TrafficRow): void {
  pick(row)
  showAround(row.index)
}

function pick(row: TrafficRow | undefined): void {
  if (!row) return
  offset.value ??= first.value
  traffic.picked = row.index
  pickedTime = row.time
  reveal(row.time)
}

async function step(direction: number): Promise<void> {
  const at = page.value?.rows.findIndex(({ index }) => index === traffic.picked) ?? -1
  const wanted = Math.max(0, first.value + (at < 0 ? 0 : at + direction))
  const next = await call(fetchTraffic, { filter: traffic.filter, offset: wanted, count: 1 })
  offset.value = Math.min(next.offset, Math.max(first.value, next.offset - count.value + 1))
  pick(next.rows.at(0))
}

function sourceName(id: string): string {
  const source = sources.value.find((candidate) => candidate.id === id)
  return source ? sourceTitle(source) : ''
}
</script>

<template>
  <div class="traffic">
    <div class="list">
      <div class="row filter">
        <input
          v-model="traffic.filter"
          class="grow"
          type="search"
          maxlength="500"
          aria-label="Filter the traffic"
          placeholder="text, key:value, -exclude"
        />
        <button
          v-for="{ term, label, title } in SHORTCUTS"
          :key="term"
          class="quiet"
          :title="title"
          :aria-label="`${label}: ${title}`"
          :aria-pressed="filtersBy(term)"
          @click="narrowTraffic(term, !filtersBy(term))"
        >
          {{ label }}
        </button>
        <small role="status"
          >{{ plural(page?.total ?? 0, 'row')
          }}{{ page && page.searched < 1 ? `, searching ${Math.round(page.searched * 100)} %` : '' }}</small
        >
        <button
          :aria-pressed="following"
          title="Keep up with the newest rows"
          @click="following ? (offset = first) : showAround(null)"
        >
          Newest
        </button>
      </div>
      <VirtualRows
        v-model:first="first"
        v-model:count="count"
        :total="page?.total ?? 0"
        :role="page?.total ? 'grid' : 'group'"
        aria-label="Traffic"
        tabindex="0"
        @keydown.up.prevent="step(-1)"
        @keydown.down.prevent="step(1)"
        @keydown.page-up.prevent="step(-count)"
        @keydown.page-down.prevent="step(count)"
        @keydown.home.prevent.stop="offset = 0"
        @keydown.end.prevent.stop="offset = Math.max(0, (page?.total ?? 0) - count)"
      >
        <div
          v-for="row in page?.rows"
          :key="row.index"
          class="event"
          role="row"
          :aria-selected="row.index === traffic.picked"
          @click="pick(row)"
        >
          <span role="gridcell" class="time muted">{{
            Number.isNaN(row.time) ? `#${row.index + 1}` : formatClock(row.time, 4)
          }}</span>
          <span v-if="sources.length > 1" role="gridcell" class="origin muted clip">{{
            sourceName(row.sourceId)
          }}</span>
          <span role="gridcell" class="direction muted">{{ row.direction?.toUpperCase() }}</span>
          <span
            role="gridcell"
            class="name clip"
            :class="[row.severity === 'error' ? 'danger' : row.severity, { short: row.name === 'problem' }]"
            :title="row.name"
            >{{ row.severity ? '⚠ ' : '' }}{{ row.name }}</span
          >
          <QuotingText v-if="row.severity" role="gridcell" class="grow" :text="row.summary" />
          <span v-else role="gridcell" class="clip grow" :title="row.summary">{{ row.summary }}</span>
        </div>
        <p v-if="page?.total === 0" class="muted none">{{ traffic.filter ? 'No event matches.' : 'No events.' }}</p>
      </VirtualRows>
    </div>
    <EventDetail
      v-if="traffic.picked !== null"
      :index="traffic.picked"
      @pick="pickRelated"
      @close="traffic.picked = null"
    />
  </div>
</template>

<style scoped>
.traffic,
.list {
  display: flex;
  flex: 1;
  min-width: 0;
  height: 100%;
}
.list {
  flex-direction: column;
}
.filter {
  padding: 4px 8px;
  white-space: nowrap;
}
.event,
.none {
  display: flex;
  gap: 10px;
  padding: 0 8px;
  font-size: 12px;
}
.event:hover {
  background: var(--grid);
  cursor: pointer;
}
.event[aria-selected='true'] {
  background: var(--selected);
}
.event > :not(.grow) {
  flex: none;
}
.time {
  min-width: 66px;
  text-align: right;
}
.origin {
  width: 80px;
}
.direction {
  width: 18px;
}
.name {
  width: clamp(80px, 27%, 230px);
}
.name.short {
  width: auto;
}
</style>
