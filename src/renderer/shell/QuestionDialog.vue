<script setup lang="ts">
import ModalDialog from '../components/ModalDialog.vue'
import { question } from '../state/question'
</script>

<template>
  <ModalDialog
    v-if="question"
    :key="question.title"
    :title="question.title"
    @close="question?.answer(null)"
    @submit="question.answer('action')"
  >
    <p>{{ question.text }}</p>
    <template #actions>
      <button class="danger">{{ question.action }}</button>
      <button v-if="question.safeAction" type="button" class="primary" autofocus @click="question.answer('safe')">
        {{ question.safeAction }}
      </button>
    </template>
  </ModalDialog>
</template>
