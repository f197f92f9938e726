<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { type LogCell, type LogPlan, readLog } from '@shared/api/logging'
import { formatClock, formatError, NO_VALUE, plural, localSecond } from '@shared/util/format'
import VirtualRows from '../../components/VirtualRows.vue'
import { call } from '../../host/workbench'
import { useQuery } from '../../state/use-query'

const props = defineProps<{ id: string; plan: LogPlan; taken: number; running: boolean }>()
const first = ref(0)
const count = ref(1)
const { result, error } = useQuery(
  () => ({ id: props.id, first: first.value, count: count.value, taken: props.taken }),
  ({ id, first, count }) => call(readLog, { id, first, count }),
)
const total = computed(() => result.value?.total ?? 0)
// From a start or a resumption on, it follows new readings for as long as the newest is in view.
watch([total, () => props.running], ([now, running], [before, wasRunning]) => {
  if (running && (!wasRunning || first.value + count.value >= before)) first.value = Math.max(0, now - count.value)
})

function cellText({ value, error, note }: LogCell, column: number): string {
  if (note !== undefined || value === null) return value === null ? `${NO_VALUE} ${note ?? ''}` : (note ?? '')
  const { decimals } = props.plan.columns[column]
  return value.toFixed(decimals) + (error ? ` ${formatError(error, decimals)}` : '')
}
</script>

<template>
  <p v-if="error" class="notice danger" role="alert">{{ error }}</p>
  <p v-if="result?.damagedLines" class="notice warning">
    {{ plural(result.damagedLines, 'line') }} of this file cannot be read. All other readings are shown.
  </p>
  <div class="sideways">
    <div class="table" role="table" aria-label="Stored readings" :style="{ '--values': plan.columns.length }">
      <div class="line head muted" role="row">
        <span role="columnheader">No.</span>
        <span role="columnheader">Time</span>
        <span role="columnheader">Elapsed</span>
        <span
          v-for="({ label, unit, origin }, column) in plan.columns"
          :key="column"
          class="clip"
          role="columnheader"
          :title="`${label}: ${origin}`"
        >
          {{ label }} <small>{{ unit }}</small>
        </span>
      </div>
      <VirtualRows v-model:first="first" v-model:count="count" :total="total" tabindex="0" role="rowgroup">
        <div v-for="row in result?.rows" :key="row.number" class="line" role="row">
          <span role="cell">{{ row.number }}</span>
          <span role="cell">{{ localSecond(row.timeMs) }}</span>
          <span role="cell">{{ formatClock(row.seconds, Number.isInteger(plan.intervalSeconds) ? 0 : 1) }}</span>
          <span
            v-for="(cell, column) in row.cells"
            :key="column"
            class="clip"
            :class="{ muted: cell.value === null }"
            role="cell"
            :title="cell.note"
          >
            {{ cellText(cell, column) }}
          </span>
        </div>
      </VirtualRows>
    </div>
  </div>
</template>

<style scoped>
.sideways {
  display: flex;
  flex: 1 1 0;
  min-height: 0;
  overflow-x: auto;
}
.table {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: calc(280px + var(--values) * 104px);
}
.table > * {
  overflow: hidden auto;
  scrollbar-gutter: stable;
}
.line {
  display: grid;
  grid-template-columns: 48px 134px 64px repeat(var(--values), minmax(0, 170px));
  gap: 8px;
  border-bottom: 1px solid var(--grid);
  text-align: right;
  white-space: nowrap;
}
.head {
  flex: none;
  padding-bottom: 3px;
  border-color: var(--border);
  align-items: end;
}
.head > * {
  white-space: normal;
}
</style>
