<script setup lang="ts">
import { computed } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import type { MessageCount } from '@shared/protocols/bgapi/counts'
import { NO_VALUE } from '@shared/util/format'
import { showTraffic } from '../traffic/traffic-state'
import { useCounts } from './use-counts'

const props = defineProps<{ source: SourceSummary }>()
const COLUMNS = {
  command: 'Commands',
  response: 'Responses',
  event: 'Events',
  failed: 'Failed',
  unanswered: 'Unanswered',
} as const

const counts = useCounts(() => props.source)
const messages = computed(() =>
  (counts.value?.messages ?? []).toSorted((one, other) => one.name.localeCompare(other.name)),
)

const latencyText = ({ latency }: MessageCount): string =>
  latency
    ? [latency.minMs, latency.totalMs / latency.count, latency.maxMs].map((ms) => ms.toFixed(1)).join(' / ')
    : NO_VALUE
</script>

<template>
  <table v-if="messages.length > 0" aria-label="Counts and latency">
    <thead>
      <tr>
        <th>Message</th>
        <th v-for="title in COLUMNS" :key="title" class="number">{{ title }}</th>
        <th class="number">Min / mean / max, ms</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="message in messages" :key="message.name">
        <td>
          <button class="quiet" @click="showTraffic(`name:${message.name}`)">{{ message.name }}</button>
        </td>
        <td
          v-for="(_, key) in COLUMNS"
          :key="key"
          class="number"
          :class="{ danger: key === 'failed' || key === 'unanswered' }"
        >
          {{ message[key] ? message[key].toLocaleString('en-US') : '' }}
        </td>
        <td class="number">{{ latencyText(message) }}</td>
      </tr>
    </tbody>
  </table>
  <p v-else class="empty">No messages yet.</p>
</template>

<style scoped>
table {
  font-size: 12px;
  white-space: nowrap;
}
th {
  position: sticky;
  top: 0;
  background: var(--surface);
}
td {
  padding-block: 0;
}
th,
td {
  padding-inline: 6px;
}
button.quiet {
  height: 22px;
  padding: 0;
}
</style>
