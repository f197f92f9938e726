<script setup lang="ts">
import { Copy, Download } from '@lucide/vue'
import { onBeforeUnmount, ref } from 'vue'
import { ROW_FORMATS, type RowFormat } from '@shared/api/traffic'
import { Cancelled } from '@shared/util/errors'
import { plural } from '@shared/util/format'
import ChoiceField from '../../components/ChoiceField.vue'
import ModalDialog from '../../components/ModalDialog.vue'
import RowsNote from './RowsNote.vue'
import { copyRows, saveRows } from './take-rows'

defineProps<{ total: number }>()
const format = defineModel<RowFormat>({ required: true })
const emit = defineEmits<{ close: []; copied: [rows: number] }>()
const CHOICES = Object.entries(ROW_FORMATS).map(([value, label]) => ({ value: value as RowFormat, label }))

const copied = ref<number | null>(null)
let closed = false
onBeforeUnmount(() => (closed = true))

function onProgress(share: number): void {
  if (closed) throw new Cancelled()
  copied.value = share
}

async function copy(): Promise<void> {
  copied.value = 0
  try {
    emit('copied', await copyRows(format.value, { onProgress }))
  } finally {
    emit('close')
  }
}

const save = async (): Promise<unknown> => (await saveRows(format.value)) && emit('close')
</script>

<template>
  <ModalDialog :title="`Copy or export ${plural(total, 'row')}`" @close="emit('close')" @submit="save">
    <ChoiceField v-model="format" label="Format" :choices="CHOICES" :disabled="copied !== null" />
    <RowsNote />
    <progress v-if="copied !== null" :value="copied || 0" aria-label="Copying" />
    <template #actions>
      <button type="button" :disabled="copied !== null" @click="copy"><Copy />Copy</button>
      <button class="primary" :disabled="copied !== null"><Download />Export</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
progress {
  width: 100%;
}
</style>
