<script setup lang="ts">
import { shallowRef } from 'vue'
import type { CalibrationDetails } from '@shared/model/calibration'
import ModalDialog from '../../components/ModalDialog.vue'
import DetailsForm from './DetailsForm.vue'

const props = defineProps<{ title: string; action: string; details: CalibrationDetails; createdAt: string }>()
const emit = defineEmits<{ close: []; typing: [details: CalibrationDetails]; submit: [details: CalibrationDetails] }>()
const draft = shallowRef({ ...props.details })
</script>

<template>
  <ModalDialog :title="title" wide @close="emit('close')" @submit="emit('submit', draft)">
    <DetailsForm
      :details="draft"
      :created-at="createdAt"
      @change="emit('typing', (draft = $event))"
      @typing="emit('typing', $event)"
    />
    <template #actions>
      <button class="primary">{{ action }}</button>
    </template>
  </ModalDialog>
</template>
