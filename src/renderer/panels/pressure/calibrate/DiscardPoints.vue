<script setup lang="ts">
import { plural } from '@shared/util/format'
import ModalDialog from '../../../components/ModalDialog.vue'

defineProps<{ points: number }>()
const emit = defineEmits<{ close: []; discard: [] }>()

function discard(): void {
  emit('discard')
  emit('close')
}
</script>

<template>
  <ModalDialog :title="`Discard ${plural(points, 'point')}?`" @close="emit('close')" @submit="discard">
    <p>Points that are not saved cannot be brought back.</p>
    <template #actions><button class="primary">Discard</button></template>
  </ModalDialog>
</template>
