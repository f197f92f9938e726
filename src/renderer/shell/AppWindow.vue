<script setup lang="ts">
import { computed, ref } from 'vue'
import PaneSplitter from '../components/PaneSplitter.vue'
import OverviewStrip from '../panels/overview/OverviewStrip.vue'
import { panelsAt } from '../panels/registry'
import { trafficIsMain } from '../panels/traffic/traffic-state'
import { keepArrangement } from '../panels/workspace/keep-arrangement'
import PlotArea from '../plot/PlotArea.vue'
import { hasPlot } from '../plot/plot-state'
import { newMarker } from '../state/actions'
import { layout } from '../state/layout'
import { openDropped } from '../state/open-file'
import { panes, pixelsOf, plotHasWindow } from '../state/panes'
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
const strip = computed(() => {
  if (trafficIsMain.value && hasPlot.value) return panes.strip.folded ? 0 : pixelsOf('strip')
  return undefined
})
const dragging = ref(false)
keepArrangement()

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
    <TopBar v-show="!plotHasWindow" />
    <component :is="banner.component" v-for="banner in panelsAt('banner')" :key="banner.id" />
    <div v-if="ready" class="body">
      <section v-if="!plotHasWindow" class="pane" aria-label="Left panel">
        <SourceList v-if="!panes.sources.folded" :style="{ width: `${pixelsOf('sources')}px` }" />
        <PaneSplitter pane="sources" edge="left" label="Width of the left panel" />
      </section>
      <main v-if="page" class="tool" :aria-label="page.title"><component :is="page.component" /></main>
      <WelcomeScreen v-else-if="empty" />
      <template v-else>
        <main class="centre">
          <h1 class="spoken">Vitalbench</h1>
          <h2 class="spoken">Traces and panels</h2>
          <PlotArea :strip="strip" />
          <OverviewStrip v-if="hasTimeAxis" :low="trafficIsMain" />
          <BottomDock v-if="!plotHasWindow" />
        </main>
        <aside v-if="!plotHasWindow" class="pane">
          <PaneSplitter pane="side" edge="right" label="Width of the right panel" />
          <div v-if="!panes.side.folded" class="side" :style="{ width: `${pixelsOf('side')}px` }">
            <PanelTabs place="side" />
          </div>
        </aside>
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
.pane {
  display: flex;
  flex: none;
}
.side {
  display: flex;
  flex: none;
  flex-direction: column;
  --tab-padding: 4px;
  background: var(--surface);
}
</style>
