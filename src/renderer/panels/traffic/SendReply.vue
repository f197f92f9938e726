<script setup lang="ts">
import { shallowRef } from 'vue'
import { countEvents, fetchReply } from '@shared/api/traffic'
import { call } from '../../host/workbench'
import { session } from '../../state/session'
import { useQuery } from '../../state/use-query'
import LikelyCause from './LikelyCause.vue'
import { showTraffic } from './traffic-state'

/** What has come of the last bytes that a form sent. The form calls `expect` just before it sends them. */
const props = defineProps<{ sourceId: string }>()

const REFRESH_MS = 150
const awaited = shallowRef<{ since: number; bytes: Uint8Array; number: number } | null>(null)
const { result } = useQuery(
  () => [awaited.value?.number, session.value?.events],
  async () => {
    if (!awaited.value) return null
    const { number, ...sent } = awaited.value
    const reply = await call(fetchReply, { sourceId: props.sourceId, ...sent })
    return reply && { ...reply, number }
  },
  REFRESH_MS,
)

async function expect(bytes: Uint8Array): Promise<void> {
  awaited.value = { since: await call(countEvents, {}), bytes, number: (awaited.value?.number ?? 0) + 1 }
}
defineExpose({ expect })
</script>

<template>
  <div v-if="awaited" class="stack tight reply" role="status" aria-label="Reply">
    <template v-if="result?.number === awaited.number && result.answers.length > 0">
      <strong>Reply to {{ result.sent.name }}</strong>
      <button
        v-for="row in result.answers"
        :key="row.index"
        type="button"
        class="quiet answer"
        :class="row.severity === 'error' ? 'danger' : row.severity"
        title="Show it in the traffic"
        @click="showTraffic('', row.index)"
      >
        {{ row.direction?.toUpperCase() ?? '⚠' }}
        <template v-if="row.direction && row.name !== result.sent.name && row.summary">{{ row.name }}:</template>
        {{ row.summary || row.name }}
      </button>
      <LikelyCause v-if="result.cause" :cause="result.cause" />
    </template>
    <p v-else class="muted">Sent. No reply so far.</p>
  </div>
</template>

<style scoped>
.reply {
  font-size: 12px;
}
.answer {
  height: auto;
  text-align: left;
  white-space: normal;
  overflow-wrap: anywhere;
}
</style>
