<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { TABLE_FORMAT, type TableLayout } from '@shared/api/table'
import { plural } from '@shared/util/format'
import { layout } from '../../state/layout'
import { unreadTable } from '../../state/open-file'
import { channels, file, sessionId } from '../../state/session'
import TableDialog from './TableDialog.vue'
import { describeTime } from './wording'

const editing = ref(false)
const dismissed = ref(false)
watch(sessionId, () => (dismissed.value = false))

const notice = computed(() => {
  if (unreadTable.value !== null)
    return {
      path: unreadTable.value,
      options: {},
      unsure: true,
      text: 'No table was found in that file. State its layout to read it.',
    }
  if (file.value?.format !== TABLE_FORMAT || dismissed.value || layout.page !== null) return null
  const { path, options, details } = file.value
  const table = details as TableLayout
  const untimed = channels.value.some(({ sampleRate }) => sampleRate === null)
  // The doubts themselves are among the session's warnings, above the plot.
  const unsure = untimed || table.doubts.length > 0
  const time = options.rate ? `${options.rate} samples/s as you stated` : describeTime(table)
  return { path, options, unsure, text: `Read as a table: ${plural(channels.value.length, 'channel')}, ${time}.` }
})

function dismiss(): void {
  if (unreadTable.value === null) dismissed.value = true
  unreadTable.value = null
}
</script>

<template>
  <div v-if="notice" class="notice row" :class="{ warning: notice.unsure }" role="status">
    <span class="grow">{{ notice.text }}</span>
    <button @click="editing = true">Check the layout…</button>
    <button class="quiet" aria-label="Hide the note on the table" @click="dismiss">✕</button>
  </div>
  <TableDialog v-if="notice && editing" :path="notice.path" :options="notice.options" @close="editing = false" />
</template>

<style scoped>
.notice {
  padding-block: 3px;
  border-bottom: 1px solid var(--border);
  border-radius: 0;
}
</style>
