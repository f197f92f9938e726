<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { listLogs, type LogSummary, runningLog } from '@shared/api/logging'
import { localSecond } from '@shared/util/format'
import { call, useTopic } from '../../host/workbench'
import { liveValues } from '../../state/live-values'
import { useQuery } from '../../state/use-query'
import LogView from './LogView.vue'
import NewLogDialog from './NewLogDialog.vue'

const run = useTopic(runningLog)
const asking = ref(false)
const chosenId = ref(run.value?.id)
const { result, error } = useQuery(
  () => [run.value?.id, chosenId.value],
  () => call(listLogs, {}),
)
// Kept when the run ends, so that the count does not fall back while the list is read again.
const lastRun = ref(run.value)
watch(run, (status) => (lastRun.value = status ?? lastRun.value))
const logs = computed(() =>
  (result.value ?? []).map((log) =>
    log.id === lastRun.value?.id ? { ...log, taken: Math.max(log.taken, lastRun.value.taken) } : log,
  ),
)
const chosen = computed(() => logs.value.find(({ id }) => id === chosenId.value) ?? logs.value.at(0))

function stateOf({ id, plan, taken }: LogSummary): [tone: string, text: string] {
  if (!plan) return ['danger', 'unreadable']
  if (id === run.value?.id) return ['good', 'running']
  return taken < plan.count ? ['warning', 'interrupted'] : ['muted', 'complete']
}
</script>

<template>
  <div class="page stack">
    <div class="row">
      <h1 class="grow">Logging</h1>
      <button class="primary" :disabled="run !== null || liveValues.length === 0" @click="asking = true">
        <Plus />New log
      </button>
    </div>
    <p v-if="error" class="notice danger" role="alert">{{ error }}</p>
    <div v-if="chosen" class="split">
      <div class="card logs" role="group" aria-label="Stored logs">
        <button
          v-for="log in logs"
          :key="log.id"
          class="quiet"
          :aria-current="log.id === chosen.id"
          @click="chosenId = log.id"
        >
          <strong class="clip">{{ log.plan?.title ?? log.id }}</strong>
          <span class="row">
            <small class="grow">{{ log.plan && localSecond(log.plan.startedAtMs).split(' ')[0] }}</small>
            <span class="badge" :class="stateOf(log)[0]">{{ stateOf(log)[1] }}</span>
          </span>
        </button>
      </div>
      <div class="card stack grow">
        <LogView v-if="chosen.plan" :id="chosen.id" :key="chosen.id" :plan="chosen.plan" :taken="chosen.taken" />
        <p v-else class="notice danger">{{ chosen.fault }}</p>
      </div>
    </div>
    <p v-else class="card empty">
      A log stores chosen values at a fixed interval.
      {{ liveValues.length > 0 ? '' : 'Connect a device to start one.' }}
    </p>
    <NewLogDialog v-if="asking" @close="asking = false" @started="chosenId = $event" />
  </div>
</template>

<style scoped>
.page {
  height: 100%;
}
.split {
  display: flex;
  flex: 1;
  gap: 10px;
  min-height: 0;
}
.logs {
  flex: none;
  width: 190px;
  padding: 6px;
  overflow-y: auto;
}
.logs button {
  width: 100%;
  height: auto;
  padding: 4px 6px;
  text-align: left;
}
.logs strong {
  display: block;
}
</style>
