<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { ref } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import FormulaCard from './FormulaCard.vue'
import FormulaDialog from './FormulaDialog.vue'
import { formulas } from './math-state'

defineProps<{ source: SourceSummary }>()
const adding = ref(false)
</script>

<template>
  <div class="panel stack">
    <button class="row add" @click="adding = true"><Plus :size="14" /> New computed channel</button>
    <FormulaCard v-for="summary in formulas" :key="summary.id" :summary="summary" />
    <small>
      A computed channel, such as a difference or a filtered copy, is plotted, measured and exported like any other. A
      recording keeps its formula, and the raw samples stay.
    </small>
    <FormulaDialog v-if="adding" @close="adding = false" />
  </div>
</template>

<style scoped>
.add {
  justify-content: center;
}
</style>
