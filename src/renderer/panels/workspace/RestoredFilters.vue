<script setup lang="ts">
import { Funnel } from '@lucide/vue'
import { computed } from 'vue'
import { NO_FILTER } from '@shared/analysis/display-filter'
import { setDisplayFilter } from '@shared/api/filters'
import { acceptRestoredFilters, restoredFilters } from '@shared/api/workspace'
import { call, useTopic } from '../../host/workbench'
import { filterLabel } from '../../plot/display-filters'
import { channels } from '../../state/session'

const restored = useTopic(restoredFilters)
const filtered = computed(() =>
  channels.value.filter((channel) => restored.value.includes(channel.id) && filterLabel(channel)),
)
const listed = computed(() => filtered.value.map((channel) => `${channel.name}: ${filterLabel(channel)}`).join('; '))

const turnOff = (): Promise<unknown> =>
  Promise.all(filtered.value.map(({ id }) => call(setDisplayFilter, { channelId: id, settings: NO_FILTER })))
</script>

<template>
  <section v-if="filtered.length > 0" class="notice warning full-width row" aria-label="Restored filters">
    <Funnel />
    <p class="grow clip" role="status" :title="listed">
      <strong>The plot is filtered, as it was last time.</strong> {{ listed }}
    </p>
    <button @click="turnOff">Turn off</button>
    <button @click="call(acceptRestoredFilters, {})">Leave on</button>
  </section>
</template>
