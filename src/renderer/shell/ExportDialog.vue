<script setup lang="ts">
import { computed, ref } from 'vue'
import { exportFormats, exportSession } from '@shared/api/files'
import { ROW_FORMATS, type RowFormat } from '@shared/api/traffic'
import ChoiceField from '../components/ChoiceField.vue'
import ModalDialog from '../components/ModalDialog.vue'
import { bridge, call, useTopic } from '../host/workbench'
import RowsNote from '../panels/traffic/RowsNote.vue'
import { saveRows } from '../panels/traffic/take-rows'
import { trafficIsMain } from '../panels/traffic/traffic-state'
import { formatSpan } from '../plot/axis'
import { cursorSpan } from '../plot/plot-state'
import { showError } from '../state/errors'
import { channels, file, session } from '../state/session'

const emit = defineEmits<{ close: [] }>()
const formats = useTopic(exportFormats)
const ROW_CHOICES = Object.entries(ROW_FORMATS).map(([value, title]) => ({
  value,
  label: `Traffic as ${title.replace('Text', 'text')} (.${value})`,
}))
const hasTraffic = (session.value?.events ?? 0) > 0
/** That of a format of samples, with its dot, or a `RowFormat`. */
const extension = ref(hasTraffic && trafficIsMain.value ? 'csv' : '.csv')
const rowFormat = computed(() => (extension.value in ROW_FORMATS ? (extension.value as RowFormat) : null))
const range = ref<'all' | 'cursors'>(
  cursorSpan.value && cursorSpan.value.to > cursorSpan.value.from ? 'cursors' : 'all',
)
const channelIds = ref(channels.value.map(({ id }) => id))

const formatChoices = computed(() => [
  ...formats.value
    .filter((format) => channels.value.length > 0 || !hasTraffic || format.extension === '.mcap')
    .map((format) => ({ value: format.extension, label: `${format.title} (${format.extension})` })),
  ...(hasTraffic ? ROW_CHOICES : []),
])
const rangeChoices = computed(() => {
  const span = cursorSpan.value
  const between = span
    ? [{ value: 'cursors' as const, label: `Between the cursors (${formatSpan(span.to - span.from)})` }]
    : []
  return [{ value: 'all' as const, label: 'Everything' }, ...between]
})

async function submit(): Promise<void> {
  if (rowFormat.value) return void ((await saveRows(rowFormat.value)) && emit('close'))
  const path = await bridge.chooseSavePath((file.value?.name.replace(/\.\w+$/, '') ?? 'live') + extension.value)
  if (path === null) return
  const request = { path, channelIds: channelIds.value, ...(range.value === 'cursors' ? cursorSpan.value : {}) }
  // The status bar shows the progress from here on.
  call(exportSession, request)
    .then((paths) => bridge.deliver(paths))
    .catch(showError)
  emit('close')
}
</script>

<template>
  <ModalDialog title="Export" @close="emit('close')" @submit="submit">
    <ChoiceField v-model="extension" label="Format" :choices="formatChoices" />
    <RowsNote v-if="rowFormat" />
    <ChoiceField
      v-else
      v-model="range"
      label="Span"
      :choices="rangeChoices"
      :hint="cursorSpan ? undefined : 'Place both cursors to export a part.'"
    />
    <p v-if="extension === '.mcap'" class="muted">
      It holds the raw bytes of every channel, with setups, markers and note.
    </p>
    <h3 v-else-if="channels.length > 0 && !rowFormat">Channels</h3>
    <div v-show="extension !== '.mcap' && !rowFormat" class="channels">
      <label v-for="channel in channels" :key="channel.id" class="check">
        <input v-model="channelIds" type="checkbox" :value="channel.id" />
        <span class="clip"
          >{{ channel.name }} <small>{{ channel.unit }}</small></span
        >
      </label>
    </div>
    <template #actions>
      <button class="primary" :disabled="!rowFormat && channels.length > 0 && channelIds.length === 0">Export</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.channels {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 4px;
}
</style>
