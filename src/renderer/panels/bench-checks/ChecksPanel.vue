<script setup lang="ts">
import { computed } from 'vue'
import {
  benchChecks,
  CHECK_TITLES,
  type CheckKind,
  CHECKS_BY_DEVICE,
  runCheck,
  stopCheck,
} from '@shared/api/bench-checks'
import type { SourceSummary } from '@shared/api/session'
import { call, useTopic } from '../../host/workbench'
import FindingTable from './FindingTable.vue'
import ResponseCurve from './ResponseCurve.vue'

const props = defineProps<{ source: SourceSummary }>()
const PURPOSES: Record<CheckKind, string> = {
  test: 'Measures the chip’s own square wave.',
  noise: 'Shorts the inputs inside the chip, and compares the noise with the datasheet.',
  response: 'Put a sine of about 1 mV on the ECG input, and step its frequency.',
}
const VERDICTS = { pass: ['good', 'pass'], fail: ['danger', 'fail'], open: ['muted', 'no verdict'] } as const

const all = useTopic(benchChecks)
const running = computed(() => all.value[props.source.id]?.running)
const checks = computed(() =>
  (CHECKS_BY_DEVICE[props.source.device ?? ''] ?? []).map((kind) => ({
    kind,
    title: CHECK_TITLES[kind],
    result: all.value[props.source.id]?.results[kind],
  })),
)

function toggle(kind: CheckKind): Promise<unknown> {
  const sourceId = props.source.id
  return running.value ? call(stopCheck, { sourceId }) : call(runCheck, { sourceId, kind })
}
</script>

<template>
  <div class="panel stack">
    <section v-for="{ kind, title, result } in checks" :key="kind" class="stack tight" :aria-label="title">
      <div class="row">
        <strong>{{ title }}</strong>
        <span v-if="result" class="badge" :class="VERDICTS[result.verdict][0]">{{ VERDICTS[result.verdict][1] }}</span>
        <span class="grow" />
        <button
          :class="{ primary: running?.kind === kind }"
          :disabled="running ? running.kind !== kind : source.link?.state !== 'open'"
          @click="toggle(kind)"
        >
          {{ running?.kind !== kind ? 'Run' : kind === 'response' ? 'Finish' : 'Cancel' }}
        </button>
      </div>
      <progress
        v-if="running?.kind === kind && kind !== 'response'"
        :aria-label="`Progress of ${title}`"
        :value="running.progress"
      />
      <template v-if="result">
        <p role="status">{{ result.summary }}</p>
        <ResponseCurve
          v-if="kind === 'response'"
          :source="source"
          :result="result"
          :listening="running?.kind === kind"
          :hearing="running?.hearing ?? null"
        />
        <FindingTable :findings="result.findings" :judged="result.verdict !== 'open'" />
        <small>{{ result.conditions }}</small>
      </template>
      <small v-else>{{ PURPOSES[kind] }}</small>
    </section>
    <small>Each check runs at the present rate and gain, and puts the settings back.</small>
  </div>
</template>

<style scoped>
section {
  padding-bottom: 8px;
  border-bottom: 1px solid var(--border);
}
progress {
  width: 100%;
}
</style>
