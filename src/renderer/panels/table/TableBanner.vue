<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { isTableFormat, type TableDetails } from '@shared/api/table'
import { plural } from '@shared/util/format'
import { layout } from '../../state/layout'
import { unreadTable } from '../../state/open-file'
import { decodedChannels, file, sessionId } from '../../state/session'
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
      leftOut: [],
      text: 'No table was found in that file. State its layout to read it.',
    }
  if (!file.value || !isTableFormat(file.value.format) || dismissed.value || layout.page !== null) return null
  const { path, options, details } = file.value
  const table = details as TableDetails
  // The doubts themselves are among the session's warnings, above the plot.
  const unsure = table.doubts.length > 0
  const time = options.rate ? `${options.rate} samples/s as you stated` : describeTime(table)
  const what = table.sheet === undefined ? 'Read as a table' : `Read the sheet “${table.sheet}”`
  const text = `${what}: ${plural(decodedChannels.value.length, 'channel')}, ${time}.`
  return { path, options, unsure, text, leftOut: table.leftOut }
})

function dismiss(): void {
  if (unreadTable.value === null) dismissed.value = true
  unreadTable.value = null
}
</script>

<template>
  <div v-if="notice" class="notice full-width row" :class="{ warning: notice.unsure }" role="status">
    <span>{{ notice.text }}</span>
    <span class="grow clip muted" :title="notice.leftOut.join('\n')">{{
      notice.leftOut.length > 0 ? `Left out: ${notice.leftOut.join('; ')}.` : ''
    }}</span>
    <button @click="editing = true">Check the layout…</button>
    <button class="icon quiet" aria-label="Hide the note on the table" @click="dismiss"><X /></button>
  </div>
  <TableDialog
    v-if="notice && editing"
    :path="notice.path"
    :options="notice.options"
    :left-out="notice.leftOut"
    @close="editing = false"
  />
</template>
