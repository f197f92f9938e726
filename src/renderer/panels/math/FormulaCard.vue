<script setup lang="ts">
import { Pencil, Trash } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { runningLog } from '@shared/api/logging'
import { type FormulaSummary, removeFormula } from '@shared/api/math'
import { messageOf } from '@shared/util/errors'
import ModalDialog from '../../components/ModalDialog.vue'
import { call, useTopic } from '../../host/workbench'
import { keepColours } from '../../plot/lanes'
import { alarms } from '../../state/alarms'
import { file } from '../../state/session'
import FormulaDialog from './FormulaDialog.vue'
import { formulas } from './math-state'

const props = defineProps<{ summary: FormulaSummary }>()
const editing = ref(false)
const asking = ref(false)
const refusal = ref('')
const log = useTopic(runningLog)

// Alarms and logs watch only the live bench.
const hasAlarm = computed(
  () => !file.value && alarms.value.alarms.some(({ readingId }) => readingId?.startsWith(`${props.summary.id}:`)),
)
const isLogged = computed(() => {
  const name = props.summary.id.replace(/^.*?\//, '')
  return !file.value && log.value?.valueNames.some((logged) => logged.startsWith(`${name}:`))
})

async function remove(): Promise<void> {
  asking.value = false
  keepColours(formulas.value.map(({ id }) => id))
  await call(removeFormula, { id: props.summary.id }).catch((error: unknown) => (refusal.value = messageOf(error)))
}

watch(formulas, () => (refusal.value = ''))
</script>

<template>
  <section class="card stack tight" :aria-label="`Formula of ${summary.name}`">
    <div class="row">
      <strong class="grow clip" :title="summary.name">{{ summary.name }}</strong>
      <button class="quiet" title="Edit" :aria-label="`Edit ${summary.name}`" @click="editing = true">
        <Pencil :size="14" />
      </button>
      <button
        class="quiet"
        title="Remove"
        :aria-label="`Remove ${summary.name}`"
        @click="hasAlarm || isLogged ? (asking = true) : remove()"
      >
        <Trash :size="14" />
      </button>
    </div>
    <p class="mono">= {{ summary.formula }}</p>
    <small v-if="summary.fault" class="danger">Not computed: {{ summary.fault }}</small>
    <small v-if="refusal" class="danger" role="alert">{{ refusal }}</small>
    <small v-for="warning in summary.warnings" :key="warning" class="warning">{{ warning }}</small>
    <FormulaDialog v-if="editing" :edited="summary" @close="editing = false" />
    <ModalDialog v-if="asking" :title="`Remove ${summary.name}?`" @close="asking = false" @submit="remove">
      <p v-if="isLogged">The running log reads this channel, and will get no more values from it.</p>
      <p v-if="hasAlarm">
        An alarm watches this channel. It will report a lost signal until you turn it off or remove it.
      </p>
      <template #actions>
        <button class="primary">Remove</button>
      </template>
    </ModalDialog>
  </section>
</template>

<style scoped>
.card {
  padding: 4px 4px 8px 10px;
  overflow-wrap: anywhere;
}
.row > button {
  display: flex;
  align-items: center;
}
.row {
  gap: 0;
}
</style>
