<script setup lang="ts">
import { formatClock } from '@shared/util/format'
import icon from '../../../resources/icons/icon.svg'
import { mark, toggleRecording } from '../state/actions'
import { layout, openConnectDialog, openHelp } from '../state/layout'
import { openBoardEditor, pickAndOpen } from '../state/open-file'
import { bench, file, sources } from '../state/session'
import { theme, toggleTheme } from '../state/theme'
import ReplayBar from './ReplayBar.vue'
</script>

<template>
  <header class="row">
    <img :src="icon" alt="Vitalbench" width="24" height="24" />
    <button class="primary" title="Connect a device (C)" @click="openConnectDialog()">Connect</button>
    <button
      class="record"
      :class="{ on: bench.recording }"
      :disabled="!bench.recording && bench.connected === 0"
      title="Start or stop recording (R)"
      @click="toggleRecording"
    >
      <span class="danger" aria-hidden="true">{{ bench.recording ? '■' : '●' }}</span>
      {{ bench.recording ? `Stop ${formatClock(bench.recording.seconds)}` : 'Record' }}
    </button>
    <button :disabled="sources.length === 0" title="Add a marker (M)" @click="mark()">Mark</button>
    <ReplayBar v-if="file" :file="file" />
    <span v-else class="grow" />
    <button title="Describe the frames of your own board" @click="openBoardEditor()">Boards</button>
    <button title="Open a recording or another file (O)" @click="pickAndOpen">Open…</button>
    <button :disabled="sources.length === 0" title="Export (E)" @click="layout.dialog = 'export'">Export…</button>
    <button class="quiet" title="Switch the theme (T)" @click="toggleTheme">
      {{ theme === 'dark' ? 'Light' : 'Dark' }}
    </button>
    <button class="quiet" title="Keys, and a check of this computer (?)" @click="openHelp('keys')">Help</button>
  </header>
</template>

<style scoped>
header {
  flex: none;
  height: 42px;
  padding: 0 10px;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
img {
  margin-right: 4px;
}
.record.on {
  border-color: var(--danger);
  font-weight: 600;
}
</style>
