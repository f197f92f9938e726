<script setup lang="ts">
import { Download } from '@lucide/vue'
import { computed } from 'vue'
import { exportLog, interruptLog, type LogPlan, resumeLog, runningLog } from '@shared/api/logging'
import { formatClock, formatDuration, plural } from '@shared/util/format'
import { bridge, call, useTopic } from '../../host/workbench'
import LogTable from './LogTable.vue'
import LogTrend from './LogTrend.vue'

const props = defineProps<{ id: string; plan: LogPlan; taken: number }>()
const anyRun = useTopic(runningLog)
const run = computed(() => (anyRun.value?.id === props.id ? anyRun.value : null))

async function exportCsv(): Promise<void> {
  const path = await bridge.chooseSavePath(props.id.replace(/\.jsonl$/, '.csv'))
  if (path !== null) await bridge.deliver([await call(exportLog, { id: props.id, path })])
}
</script>

<template>
  <div class="row">
    <h2 class="clip" :title="plan.title">{{ plan.title }}</h2>
    <span v-if="plan.columns.some(({ key }) => key.simulated)" class="badge warning">simulated</span>
    <span class="grow" />
    <button v-if="run" @click="call(interruptLog, {})">Interrupt</button>
    <button v-else-if="taken < plan.count" :disabled="anyRun !== null" @click="call(resumeLog, { id })">Resume</button>
    <button :disabled="taken === 0" @click="exportCsv"><Download />Export CSV</button>
  </div>
  <div class="row">
    <progress aria-label="Readings taken" :max="plan.count" :value="taken" />
    <span
      >{{ taken }} of {{ plural(plan.count, 'reading') }}, one every {{ formatDuration(plan.intervalSeconds) }}</span
    >
    <span v-if="run" class="muted" role="timer">
      Next in {{ formatClock(run.nextInSeconds) }}, done in {{ formatClock(run.secondsLeft) }}
    </span>
  </div>
  <LogTrend :id="id" :plan="plan" :taken="taken" />
  <LogTable :id="id" :plan="plan" :taken="taken" :running="run !== null" />
</template>
