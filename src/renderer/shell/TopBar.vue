<script setup lang="ts">
import {
  Circle,
  CircleHelp,
  CircuitBoard,
  Download,
  Flag,
  FolderOpen,
  Moon,
  Plug,
  Rewind,
  Square,
  Sun,
} from '@lucide/vue'
import { recordWithHistory } from '@shared/api/history'
import { formatClock } from '@shared/util/format'
import icon from '../../../resources/icons/icon.svg'
import IconButton from '../components/IconButton.vue'
import { call } from '../host/workbench'
import SaveSeenButton from '../panels/history/SaveSeenButton.vue'
import { mark, toggleRecording } from '../state/actions'
import { history } from '../state/history'
import { layout, openConnectDialog, openHelp } from '../state/layout'
import { openBoardEditor, pickAndOpen } from '../state/open-file'
import { bench, file, sources } from '../state/session'
import { theme, toggleTheme } from '../state/theme'
import ReplayBar from './ReplayBar.vue'
</script>

<template>
  <header class="row">
    <img :src="icon" alt="Vitalbench" width="24" height="24" />
    <button class="primary" title="Connect a device (C)" @click="openConnectDialog()"><Plug />Connect</button>
    <div class="joined">
      <button
        class="record"
        :class="{ on: bench.recording }"
        :disabled="!bench.recording && bench.connected === 0"
        title="Start or stop recording (R)"
        @click="toggleRecording"
      >
        <component :is="bench.recording ? Square : Circle" class="danger" fill="currentColor" :size="11" />
        {{ bench.recording ? `Stop ${formatClock(bench.recording.seconds)}` : 'Record' }}
      </button>
      <button
        v-if="!bench.recording"
        aria-label="Include what was seen, and record on"
        :title="`Record, starting with the last ${formatClock(history.seconds)}`"
        :disabled="bench.connected === 0"
        @click="call(recordWithHistory, {})"
      >
        <Rewind />
      </button>
    </div>
    <button :disabled="sources.length === 0" title="Add a marker (M)" @click="mark()"><Flag />Mark</button>
    <ReplayBar v-if="file" :file="file" />
    <div v-else class="row grow"><SaveSeenButton v-if="sources.length > 0" /></div>
    <button class="brief" title="Describe the frames of your own board" @click="openBoardEditor()">
      <CircuitBoard />Boards
    </button>
    <button class="brief" title="Open a recording or another file (O)" @click="pickAndOpen"><FolderOpen />Open…</button>
    <button class="brief" :disabled="sources.length === 0" title="Export (E)" @click="layout.dialog = 'export'">
      <Download />Export…
    </button>
    <IconButton
      class="quiet"
      :icon="theme === 'dark' ? Sun : Moon"
      :label="theme === 'dark' ? 'Light' : 'Dark'"
      title="Switch the theme (T)"
      @click="toggleTheme"
    />
    <button class="quiet brief" title="Keys, and a check of this computer (?)" @click="openHelp('keys')">
      <CircleHelp />Help
    </button>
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
.joined {
  display: flex;
  flex: none;
}
.joined > :first-child:not(:last-child) {
  border-start-end-radius: 0;
  border-end-end-radius: 0;
}
.joined > button + button {
  display: grid;
  place-items: center;
  margin-left: -1px;
  padding: 0 6px;
  border-start-start-radius: 0;
  border-end-start-radius: 0;
}
.joined > :hover {
  z-index: 1;
}
.record.on {
  border-color: var(--danger);
  font-weight: 600;
}
/* The replay controls need the room, so these keep only their icons. */
@media (max-width: 1199px) {
  .replay ~ .brief {
    gap: 0;
    font-size: 0;
  }
}
</style>
