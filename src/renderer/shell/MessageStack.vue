<script setup lang="ts">
import { computed } from 'vue'
import { dismissNotice, notices } from '@shared/api/jobs'
import { inWindowWords } from '@shared/util/window-words'
import { UNREACHABLE } from '../host/web-bridge'
import { call, reachable, useTopic } from '../host/workbench'
import SavedNotice from '../panels/history/SavedNotice.vue'
import { errors } from '../state/errors'

const standing = useTopic(notices)
const messages = computed(() => [
  ...standing.value.map(({ id, message, severity }) => ({
    message,
    severity,
    dismiss: () => call(dismissNotice, { id }),
  })),
  ...errors.value
    .filter((message) => message !== UNREACHABLE)
    .map((message) => ({
      message,
      severity: 'error',
      dismiss: () => (errors.value = errors.value.filter((other) => other !== message)),
    })),
])
</script>

<template>
  <div class="messages stack">
    <SavedNotice />
    <p v-if="!reachable" class="notice danger" role="alert">{{ UNREACHABLE }}</p>
    <div
      v-for="{ message, severity, dismiss } in messages"
      :key="message"
      class="notice row"
      :class="{ danger: severity === 'error', warning: severity === 'warning' }"
      role="alert"
    >
      <span class="grow"
        ><strong>{{ severity === 'error' ? 'Error.' : 'Note.' }}</strong> {{ inWindowWords(message) }}</span
      >
      <button @click="dismiss">Dismiss</button>
    </div>
  </div>
</template>

<style scoped>
.messages {
  position: fixed;
  bottom: 36px;
  left: 50%;
  z-index: 10;
  width: 600px;
  translate: -50%;
}
.notice {
  box-shadow: var(--shadow);
}
</style>
