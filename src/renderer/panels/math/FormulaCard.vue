<script setup lang="ts">
import { Pencil, Trash } from '@lucide/vue'
import { computed, ref } from 'vue'
import { type FormulaSummary, removeFormula } from '@shared/api/math'
import ModalDialog from '../../components/ModalDialog.vue'
import { call } from '../../host/workbench'
import { alarms } from '../../state/alarms'
import { file } from '../../state/session'
import FormulaDialog from './FormulaDialog.vue'

const props = defineProps<{ summary: FormulaSummary }>()
const editing = ref(false)
const asking = ref(false)

// Alarms watch only the live bench.
const hasAlarm = computed(
  () => !file.value && alarms.value.alarms.some(({ readingId }) => readingId?.startsWith(`${props.summary.id}:`)),
)

async function remove(): Promise<void> {
  asking.value = false
  await call(removeFormula, { id: props.summary.id })
}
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
        @click="hasAlarm ? (asking = true) : remove()"
      >
        <Trash :size="14" />
      </button>
    </div>
    <p class="mono">= {{ summary.formula }}</p>
    <small v-if="summary.fault" class="danger">Not computed: {{ summary.fault }}</small>
    <small v-for="warning in summary.warnings" :key="warning" class="warning">{{ warning }}</small>
    <FormulaDialog v-if="editing" :edited="summary" @close="editing = false" />
    <ModalDialog v-if="asking" :title="`Remove ${summary.name}?`" @close="asking = false" @submit="remove">
      <p>An alarm watches this channel. It will report a lost signal until you turn it off or remove it.</p>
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
