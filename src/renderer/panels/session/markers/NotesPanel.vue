<script setup lang="ts">
import { Flag, Plus } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { listMarkers, setNote, type SourceSummary, startNewNote } from '@shared/api/session'
import { plural } from '@shared/util/format'
import { call } from '../../../host/workbench'
import { plot } from '../../../plot/plot-state'
import { mark } from '../../../state/actions'
import { bench, file, session, sessionId } from '../../../state/session'
import { useQuery } from '../../../state/use-query'
import { useTypedText } from '../../../state/use-typed-text'
import MarkerRow from './MarkerRow.vue'

defineProps<{ source: SourceSummary }>()

const PAGE_SIZE = 50
const offset = ref(0)
const listed = ref<'markers' | 'beats'>('markers')
const counts = computed(() => {
  const { markers = 0, beatLabels = 0 } = session.value ?? {}
  return { markers: markers - beatLabels, beats: beatLabels }
})
const total = computed(() => counts.value[listed.value])
watch([sessionId, () => counts.value.markers], () => (listed.value = 'markers'))
watch([sessionId, listed], () => (offset.value = 0))
const markers = useQuery(
  () => [session.value?.id, listed.value, total.value, offset.value, plot.revision],
  () => call(listMarkers, { offset: offset.value, count: PAGE_SIZE, only: listed.value }),
).result
const note = useTypedText(
  () => session.value?.note ?? '',
  (text) => call(setNote, { text }),
)

const keeping = computed(() => {
  const { recording, stopped } = bench.value
  if (!file.value && recording) return 'Kept in the running recording.'
  if (!file.value) return stopped ? `Changes still go to ${stopped}.` : 'Kept only while recording.'
  return file.value.format === 'mcap'
    ? 'Kept in a file beside the recording.'
    : 'Kept until the file is closed; an export includes the markers.'
})
</script>

<template>
  <div class="panel stack">
    <textarea
      v-model="note.text.value"
      rows="4"
      maxlength="10000"
      aria-label="Note"
      placeholder="Board, set-up, what you tried…"
      @input="note.typed"
      @change="note.flush"
    />
    <div class="row">
      <small class="grow keeping">{{ keeping }}</small>
      <button
        v-if="bench.stopped && !file"
        title="An empty note for the next recording"
        @click="call(startNewNote, {})"
      >
        <Plus />New note
      </button>
    </div>
    <h3>Markers</h3>
    <div class="row">
      <button @click="mark()"><Flag />Mark now</button>
      <button :disabled="plot.cursors[0] === null" @click="mark(plot.cursors[0] ?? undefined)">
        <Flag />Mark at cursor A
      </button>
    </div>
    <div v-if="counts.beats > 0" class="row" role="group" aria-label="What to list">
      <button :aria-pressed="listed === 'markers'" @click="listed = 'markers'">
        {{ plural(counts.markers, 'marker') }}
      </button>
      <button :aria-pressed="listed === 'beats'" @click="listed = 'beats'">
        {{ plural(counts.beats, 'beat label') }}
      </button>
    </div>
    <div class="stack tight"><MarkerRow v-for="marker in markers" :key="marker.id" :marker="marker" /></div>
    <div v-if="total > PAGE_SIZE || offset > 0" class="row">
      <button data-repeats :disabled="offset === 0" @click="offset -= PAGE_SIZE">Earlier</button>
      <small class="grow">{{ offset + 1 }} to {{ Math.min(total, offset + PAGE_SIZE) }} of {{ total }}</small>
      <button data-repeats :disabled="offset + PAGE_SIZE >= total" @click="offset += PAGE_SIZE">Later</button>
    </div>
  </div>
</template>

<style scoped>
.keeping {
  overflow-wrap: anywhere;
}
</style>
