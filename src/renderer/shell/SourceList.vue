<script setup lang="ts">
import type { SourceSummary } from '@shared/api/session'
import { panelsAt } from '../panels/registry'
import { colourOf, isShown, plot } from '../plot/plot-state'
import { layout } from '../state/layout'
import { channels, file, select, selectedChannel, selectedSource, sources, sourceTitle } from '../state/session'

const STATES = { open: ['good', 'live'], lost: ['danger', 'lost'], closed: ['muted', 'closed'] } as const

const channelsOf = (source: SourceSummary) => channels.value.filter(({ sourceId }) => sourceId === source.id)

function show(sourceId: string, channelId?: string): void {
  select(sourceId, channelId)
  layout.page = null
  layout.side = channelId ? 'channel' : null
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
        <div v-for="channel in channelsOf(source)" :key="channel.id" class="row channel">
          <input
            type="checkbox"
            :aria-label="`Show ${channel.name}`"
            :checked="isShown(channel.id)"
            :style="{ accentColor: colourOf(channel.id) }"
            @change="plot.layout.shown[channel.id] = !isShown(channel.id)"
          />
          <button
            class="quiet clip grow"
            :class="{ picked: channel.id === selectedChannel?.id }"
            :title="`Set up ${channel.name}`"
            @click="show(source.id, channel.id)"
          >
            {{ channel.name }} <small>{{ channel.unit }}</small>
          </button>
        </div>
      </section>
    </div>
    <div class="tools stack">
      <h3>Tools</h3>
      <button class="quiet" :aria-current="layout.page === null" @click="layout.page = null">
        {{ sources.length > 0 ? 'Plot' : 'Start' }}
      </button>
      <button
        v-for="page in panelsAt('page')"
        :key="page.id"
        class="quiet"
        :aria-current="layout.page === page.id"
        @click="layout.page = page.id"
      >
        {{ page.title }}
      </button>
    </div>
  </nav>
</template>

<style scoped>
nav {
  display: flex;
  flex: none;
  flex-direction: column;
  width: clamp(176px, 12vw, 230px);
  border-right: 1px solid var(--border);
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
button.source {
  width: 100%;
  height: auto;
  padding: 4px 6px;
}
.source strong {
  display: block;
}
.channel {
  gap: 0;
  padding-left: 8px;
}
.channel button {
  height: 23px;
}
.picked {
  font-weight: 600;
}
</style>
