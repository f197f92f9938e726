<script setup lang="ts">
import { Pencil, Plus } from '@lucide/vue'
import { computed, ref } from 'vue'
import ChoiceField from '../../../components/ChoiceField.vue'
import { chosenProcedure, procedures, shown } from '../pressure-state'
import ProcedureDialog from './ProcedureDialog.vue'

const dialog = ref<'new' | 'edit' | null>(null)
const choices = computed(() => [
  { value: null, label: '0 and 300 mmHg, and any checks' },
  ...procedures.value.map(({ name }) => ({ value: name, label: name })),
])
</script>

<template>
  <div class="stack tight">
    <ChoiceField
      label="Procedure"
      :choices="choices"
      :model-value="chosenProcedure?.name ?? null"
      @update:model-value="shown.procedure = $event"
    />
    <div class="row end">
      <button v-if="chosenProcedure" type="button" class="quiet" @click="dialog = 'edit'"><Pencil />Edit…</button>
      <button type="button" class="quiet" @click="dialog = 'new'"><Plus />New procedure…</button>
    </div>
    <!-- Out of the form that this stands in, since the dialog has its own. -->
    <Teleport to="body">
      <ProcedureDialog
        v-if="dialog"
        :edited="dialog === 'edit' ? chosenProcedure : undefined"
        @close="dialog = null"
        @chosen="shown.procedure = $event"
      />
    </Teleport>
  </div>
</template>
