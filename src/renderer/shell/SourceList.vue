<script setup lang="ts">
import { Activity, House } from '@lucide/vue'
import type { SourceSummary } from '@shared/api/session'
import RemoveSourceButton from '../panels/history/RemoveSourceButton.vue'
import ReferenceEntry from '../panels/compare/ReferenceEntry.vue'
import { panelsAt } from '../panels/registry'
import { showChannels } from '../plot/lanes'
import { isShown } from '../plot/plot-state'
import { layout } from '../state/layout'
import { showPanel } from '../state/panes'
import { channels, file, select, selectedChannel, selectedSource, sources, sourceTitle } from '../state/session'
import ChannelRow from './ChannelRow.vue'

const STATES = { open: ['good', 'live'], lost: ['danger', 'lost'], closed: ['muted', 'closed'] } as const

const channelsOf = (source: SourceSummary) => channels.value.filter(({ sourceId }) => sourceId === source.id)

function shownText(source: SourceSummary): string {
  const all = channelsOf(source)
  const { length } = all.filter(({ id }) => isShown(id))
  return length < all.length ? `${length} of ${all.length}. Show` : 'Show'
}

function showAll(source: SourceSummary, shown: boolean): void {
  const channelIds = channelsOf(source).map(({ id }) => id)
  showChannels(channelIds, shown)
}

function show(sourceId: string, channelId?: string): void {
  select(sourceId, channelId)
  showPanel('side', channelId ? 'channel' : null)
}
</script>

<template>
  <nav aria-label="Sources and tools">
    <div class="sources stack tight">
      <h3>{{ file ? 'File' : 'Sources' }}</h3>
      <p v-if="sources.length === 0" class="muted none">{{ file ? file.name : 'Nothing is connected.' }}</p>
      <section v-for="source in sources" :key="source.id" :aria-label="sourceTitle(source)">
        <button
          class="source quiet"
          :aria-current="source.id === selectedSource?.id && !layout.page"
          @click="show(source.id)"
        >
          <strong class="clip" :title="sourceTitle(source)">{{ sourceTitle(source) }}</strong>
          <span class="row">
            <span v-if="source.link" class="badge" :class="STATES[source.link.state][0]">{{
              STATES[source.link.state][1]
            }}</span>
            <span v-if="source.simulated" class="badge warning">simulated</span>
            <small v-else-if="source.device" class="clip" :title="source.label">{{ source.label }}</small>
          </span>
        </button>
        <RemoveSourceButton v-if="source.link?.state === 'closed'" :source="source" />
        <div v-if="channelsOf(source).length > 1" class="row all">
          <small>{{ shownText(source) }}</small>
          <button class="quiet" aria-label="Show all channels" @click="showAll(source, true)">all</button>
          <button class="quiet" aria-label="Show none of the channels" @click="showAll(source, false)">none</button>
        </div>
        <ChannelRow
          v-for="{ id, name, unit } in channelsOf(source)"
          :id="id"
          :key="id"
          :source-id="source.id"
          :name="name"
          :unit="unit"
          :picked="id === selectedChannel?.id"
          @pick="show"
        />
      </section>
      <ReferenceEntry />
    </div>
    <div class="tools stack">
      <h3>Tools</h3>
      <button class="quiet" :aria-current="layout.page === null" @click="layout.page = null">
        <component :is="sources.length > 0 ? Activity : House" />{{ sources.length > 0 ? 'Plot' : 'Start' }}
      </button>
      <button
        v-for="page in panelsAt('page')"
        :key="page.id"
        class="quiet"
        :aria-current="layout.page === page.id"
        @click="layout.page = page.id"
      >
        <component :is="page.icon" v-if="page.icon" />{{ page.title }}
      </button>
    </div>
  </nav>
</template>

<style scoped>
nav {
  display: flex;
  flex: none;
  flex-direction: column;
  background: var(--surface);
}
.sources {
  flex: 1;
  padding: 10px 6px;
  overflow-y: auto;
}
.tools {
  gap: 0;
  padding: 10px 6px;
  border-top: 1px solid var(--border);
}
h3,
.none {
  padding: 0 7px 4px;
  overflow-wrap: anywhere;
}
button {
  text-align: left;
}
.tools button {
  justify-content: flex-start;
  gap: 8px;
}
.tools svg {
  color: var(--muted);
}
button.source {
  width: 100%;
  height: auto;
  padding: 4px 6px;
}
.source strong {
  display: block;
}
.all {
  gap: 0;
  padding-left: 8px;
}
.all small {
  flex: none;
  margin-right: 2px;
}
.all button {
  height: 24px;
  color: var(--accent);
  font-size: 12px;
}
</style>
