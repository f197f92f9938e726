<script setup lang="ts">
import { Pencil, Trash } from '@lucide/vue'
import { ref } from 'vue'
import { type FormulaSummary, removeFormula } from '@shared/api/math'
import { call } from '../../host/workbench'
import FormulaDialog from './FormulaDialog.vue'

defineProps<{ summary: FormulaSummary }>()
const editing = ref(false)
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
        @click="call(removeFormula, { id: summary.id })"
      >
        <Trash :size="14" />
      </button>
    </div>
    <p class="mono">= {{ summary.formula }}</p>
    <small v-if="summary.fault" class="danger">Not computed: {{ summary.fault }}</small>
    <small v-for="warning in summary.warnings" :key="warning" class="warning">{{ warning }}</small>
    <FormulaDialog v-if="editing" :edited="summary" @close="editing = false" />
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
