<script setup lang="ts">
import { computed } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { FINDING_TITLES, type FindingCode } from '@shared/protocols/bgapi/findings'
import { activityText, moduleState, UNKNOWN_MODULE } from '@shared/protocols/bgapi/module-state'
import { TYPES } from '@shared/protocols/bgapi/types'
import { meaningOf } from '@shared/protocols/bgapi/value-text'
import { file, stateOf } from '../../state/session'
import { showFindings } from '../traffic/traffic-state'
import ApiFiles from './ApiFiles.vue'
import DecoderCorrections from './DecoderCorrections.vue'
import HandleList from './HandleList.vue'
import NotifiedHandles from './NotifiedHandles.vue'
import { useCounts } from './use-counts'
import WierAccount from './WierAccount.vue'

const props = defineProps<{ source: SourceSummary }>()
const state = computed(() => stateOf(props.source, moduleState) ?? UNKNOWN_MODULE)
const counts = useCounts(() => props.source)

const findings = computed(() => {
  const found = Object.entries(counts.value?.findings ?? {}) as [FindingCode, number][]
  const rows = found.map(([code, count]) => ({ title: FINDING_TITLES[code] as string, count, filter: `code:${code}` }))
  const { problems } = props.source
  return problems > 0 ? [...rows, { title: 'Unreadable bytes', count: problems, filter: 'type:problem' }] : rows
})

const activity = computed(() => activityText(state.value, counts.value?.messages ?? []))
</script>

<template>
  <div class="panel stack">
    <h3>Findings</h3>
    <div v-if="findings.length > 0" class="stack tight" role="group" aria-label="Findings">
      <button v-for="{ title, count, filter } in findings" :key="filter" class="row" @click="showFindings(filter)">
        <span class="grow clip finding"><span class="warning" aria-hidden="true">⚠ </span>{{ title }}</span>
        <strong>{{ count.toLocaleString('en-US') }}</strong>
      </button>
    </div>
    <p v-else-if="counts || !file" class="muted">{{ file ? 'None in this file.' : 'Nothing wrong so far.' }}</p>

    <h3>State</h3>
    <dl class="facts">
      <dt>Module</dt>
      <dd>{{ activity }}</dd>
      <template v-if="state.generation === 'silabs'">
        <dt>Generation</dt>
        <dd>Silicon Labs{{ state.wrapper ? `, robust wrapper${state.wrapper === 'crc' ? ' with CRC' : ''}` : '' }}</dd>
      </template>
      <template v-else>
        <dt>Packet mode</dt>
        <dd>{{ state.packetMode === null ? 'no command seen yet' : state.packetMode ? 'on' : 'off' }}</dd>
      </template>
      <template v-for="(value, label) in { Firmware: state.version, Address: state.address }" :key="label">
        <dt v-if="value">{{ label }}</dt>
        <dd v-if="value">{{ value }}</dd>
      </template>
      <template v-for="link in state.connections" :key="link.connection">
        <dt>Connection {{ link.connection }}</dt>
        <dd>{{ link.address }}{{ link.encrypted ? ', encrypted' : '' }}</dd>
        <dt v-if="link.interval">Parameters</dt>
        <dd v-if="link.interval">
          interval {{ meaningOf(TYPES.interval, link.interval) }}, latency {{ link.latency }}, timeout
          {{ meaningOf(TYPES.timeout, link.timeout) }}
        </dd>
      </template>
    </dl>
    <WierAccount v-for="stream in counts?.wier" :key="stream.suffix" :counts="stream" />
    <NotifiedHandles :source="source" />
    <HandleList :source="source" />
    <ApiFiles v-if="state.generation !== 'bluegiga'" :source="source" />
    <DecoderCorrections :source="source" />
  </div>
</template>

<style scoped>
.finding {
  text-align: left;
}
</style>
