<script setup lang="ts">
import { onBeforeUnmount } from 'vue'
import BoardCard from './BoardCard.vue'
import DeviceBar from './DeviceBar.vue'
import DifferenceCard from './DifferenceCard.vue'
import { redo, remark, undo } from './draft'
import EditorToolbar from './EditorToolbar.vue'
import FieldCard from './FieldCard.vue'
import MeaningCard from './MeaningCard.vue'
import ViolationCard from './ViolationCard.vue'
import RegisterMap from './RegisterMap.vue'
import { target } from './target'
import TracePane from './TracePane.vue'

function onKey(event: KeyboardEvent): void {
  const key = event.key.toLowerCase()
  const typing = event.target instanceof Element && event.target.closest('input, dialog')
  if (!(event.ctrlKey || event.metaKey) || typing || (key !== 'z' && key !== 'y')) return
  event.preventDefault()
  if (key === 'y' || event.shiftKey) redo()
  else undo()
}

window.addEventListener('keydown', onKey)
onBeforeUnmount(() => window.removeEventListener('keydown', onKey))
</script>

<template>
  <div class="editor">
    <div class="scroller">
      <div class="page stack">
        <EditorToolbar />
        <DeviceBar v-if="target" :source="target" />
        <div class="columns">
          <div class="stack">
            <RegisterMap />
            <p v-if="remark && !target" class="notice" role="status">{{ remark }}</p>
            <DifferenceCard />
          </div>
          <div class="stack">
            <FieldCard />
            <ViolationCard />
          </div>
          <div class="stack">
            <MeaningCard />
            <BoardCard />
          </div>
        </div>
      </div>
    </div>
    <TracePane v-if="target" :source="target" />
  </div>
</template>

<style scoped>
.editor {
  display: flex;
  flex-direction: column;
  height: 100%;
}
.scroller {
  flex: 1;
  overflow: auto;
}
.page {
  padding-block: 10px;
  max-width: 1500px;
}
.columns {
  display: grid;
  grid-template-columns: minmax(370px, 1fr) minmax(280px, 1fr) minmax(280px, 1fr);
  align-items: start;
  gap: 8px;
}
</style>
