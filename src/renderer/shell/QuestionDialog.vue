<script setup lang="ts">
import ModalDialog from '../components/ModalDialog.vue'
import { question } from '../state/question'
</script>

<template>
  <ModalDialog v-if="question" :title="question.title" @close="question?.answer(false)" @submit="question.answer(true)">
    <p>{{ question.text }}</p>
    <template #actions>
      <button class="danger">{{ question.action }}</button>
    </template>
  </ModalDialog>
</template>
