<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed, reactive } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { layout } from '../../state/layout'
import { openBoardEditor } from '../../state/open-file'
import { select, sessionId, sourceTitle } from '../../state/session'
import { carriesNotifications } from './notified'
import { byteSources, descriptionOf } from './target'

const hidden = reactive(new Set<string>())
const keyOf = ({ id }: SourceSummary): string => `${sessionId.value}/${id}`
const lacksDescription = (source: SourceSummary): boolean => source.device === 'board' && !descriptionOf(source)

const source = computed(() =>
  byteSources.value.find(
    (one) => !hidden.has(keyOf(one)) && !carriesNotifications(one) && (lacksDescription(one) || one.undecoded),
  ),
)

function describe({ id }: SourceSummary): void {
  select(id)
  openBoardEditor()
}
</script>

<template>
  <div
    v-if="source && layout.page !== 'boards'"
    class="notice full-width row"
    role="status"
    aria-label="Undescribed bytes"
  >
    <span v-if="lacksDescription(source)" class="grow">This board needs a description before it gives a trace.</span>
    <span v-else class="grow">
      The bytes are not those of “{{ sourceTitle(source) }}”. If the board sends binary frames, the editor can find
      them.
    </span>
    <button class="primary" @click="describe(source)">Describe its frames…</button>
    <button class="icon quiet" aria-label="Hide the note on the frames" @click="hidden.add(keyOf(source))">
      <X />
    </button>
  </div>
</template>
