<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { listMarkers, setNote, type SourceSummary } from '@shared/api/session'
import { call } from '../../host/workbench'
import { plot } from '../../plot/plot-state'
import { mark } from '../../state/actions'
import { bench, file, session } from '../../state/session'
import { useQuery } from '../../state/use-query'
import MarkerRow from './MarkerRow.vue'

defineProps<{ source: SourceSummary }>()

const PAGE_SIZE = 50
const offset = ref(0)
const total = computed(() => session.value?.markers ?? 0)
const markers = useQuery(
  () => [total.value, offset.value],
  () => call(listMarkers, { offset: offset.value, count: PAGE_SIZE }),
).result
const note = ref('')
watch(
  () => session.value?.note,
  (text = '') => (note.value = text),
  { immediate: true },
)

const keeping = computed(() => {
  if (!file.value) return bench.value.recording ? 'Kept in the running recording.' : 'Kept only while recording.'
  return file.value.format === 'mcap'
    ? 'Kept in a file beside the recording.'
    : 'Kept until the file is closed; an export includes the markers.'
})
</script>

<template>
  <div class="panel stack">
    <textarea
      v-model="note"
      rows="4"
      maxlength="10000"
      aria-label="Note"
      placeholder="Board, set-up, what you tried…"
      @change="call(setNote, { text: note })"
    />
    <small>{{ keeping }}</small>
    <h3>Markers</h3>
    <div class="row">
      <button @click="mark()">Mark now</button>
      <button :disabled="plot.cursors[0] === null" @click="mark(plot.cursors[0] ?? undefined)">Mark at cursor A</button>
    </div>
    <div class="stack tight"><MarkerRow v-for="marker in markers" :key="marker.id" :marker="marker" /></div>
    <div v-if="total > PAGE_SIZE || offset > 0" class="row">
      <button :disabled="offset === 0" @click="offset -= PAGE_SIZE">Earlier</button>
      <small class="grow">{{ offset + 1 }} to {{ Math.min(total, offset + PAGE_SIZE) }} of {{ total }}</small>
      <button :disabled="offset + PAGE_SIZE >= total" @click="offset += PAGE_SIZE">Later</button>
    </div>
  </div>
</template>
