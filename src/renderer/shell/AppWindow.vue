<script setup lang="ts">
import { computed, ref } from 'vue'
import OverviewStrip from '../panels/overview/OverviewStrip.vue'
import { panelsAt } from '../panels/registry'
import PlotArea from '../plot/PlotArea.vue'
import { newMarker } from '../state/actions'
import { layout } from '../state/layout'
import { openDropped } from '../state/open-file'
import { file, hasTimeAxis, session, sources } from '../state/session'
import BottomDock from './BottomDock.vue'
import ConnectDialog from './ConnectDialog.vue'
import ExportDialog from './ExportDialog.vue'
import HelpDialog from './HelpDialog.vue'
import MarkerPrompt from './MarkerPrompt.vue'
import MessageStack from './MessageStack.vue'
import PanelTabs from './PanelTabs.vue'
import QuestionDialog from './QuestionDialog.vue'
import SourceList from './SourceList.vue'
import StatusBar from './StatusBar.vue'
import TopBar from './TopBar.vue'
import WelcomeScreen from './WelcomeScreen.vue'

const DIALOGS = { connect: ConnectDialog, export: ExportDialog, help: HelpDialog }
const page = computed(() => panelsAt('page').find(({ id }) => id === layout.page))
const ready = computed(() => session.value !== null)
const empty = computed(() => sources.value.length === 0 && !file.value)
const dragging = ref(false)

function onDragOver(event: DragEvent): void {
  dragging.value = event.dataTransfer?.types.includes('Files') ?? false
  if (dragging.value) event.preventDefault()
}

async function onDrop(event: DragEvent): Promise<void> {
  const files = [...(event.dataTransfer?.files ?? [])]
  dragging.value = false
  if (files.length === 0) return
  event.preventDefault()
  await openDropped(files)
}
</script>

<template>
  <div class="window" :class="{ dragging }" @dragover="onDragOver" @dragleave="dragging = false" @drop="onDrop">
    <TopBar />
    <component :is="banner.component" v-for="banner in panelsAt('banner')" :key="banner.id" />
    <div v-if="ready" class="body">
      <SourceList />
      <main v-if="page" class="tool" :aria-label="page.title"><component :is="page.component" /></main>
      <WelcomeScreen v-else-if="empty" />
      <template v-else>
        <main class="centre">
          <PlotArea />
          <OverviewStrip v-if="hasTimeAxis" />
          <BottomDock />
        </main>
        <aside class="side"><PanelTabs place="side" /></aside>
      </template>
    </div>
    <div v-else class="body" />
    <StatusBar />
    <MessageStack />
    <MarkerPrompt v-if="newMarker" :key="newMarker.number" :marker="newMarker" />
    <QuestionDialog />
    <component :is="DIALOGS[layout.dialog]" v-if="ready && layout.dialog" @close="layout.dialog = null" />
  </div>
</template>

<style scoped>
.window {
  display: flex;
  flex-direction: column;
  height: 100%;
  overflow: hidden;
}
.dragging::after {
  content: 'Drop to open';
  position: fixed;
  inset: 8px;
  z-index: 5;
  display: grid;
  place-items: center;
  border: 2px dashed var(--accent);
  border-radius: 10px;
  background: color-mix(in srgb, var(--page) 80%, transparent);
  font-size: 20px;
  pointer-events: none;
}
.body {
  display: flex;
  flex: 1;
  min-height: 0;
}
.tool {
  flex: 1;
  min-width: 0;
  overflow: auto;
}
.centre {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
}
.side {
  display: flex;
  flex: none;
  flex-direction: column;
  width: clamp(332px, 21vw, 400px);
  --tab-padding: 5px;
  border-left: 1px solid var(--border);
  background: var(--surface);
}
</style>
