<script setup lang="ts">
import { FolderOpen, Plug } from '@lucide/vue'
import { listLibrary } from '@shared/api/files'
import { formatClock } from '@shared/util/format'
import { call } from '../host/workbench'
import { simulate } from '../state/actions'
import { deviceGroups } from '../state/device-groups'
import { openConnectDialog } from '../state/layout'
import { openPath, pickAndOpen } from '../state/open-file'
import { bench, ports } from '../state/session'
import { useQuery } from '../state/use-query'

const LISTED = 4
const library = useQuery(
  () => bench.value.recording?.name,
  () => call(listLibrary, {}),
).result

async function simulateBench(): Promise<void> {
  await simulate('text')
  await simulate('stm32-ecg', { continuous: true })
}
</script>

<template>
  <main class="welcome">
    <header>
      <h1>Vitalbench</h1>
      <p class="muted">Connect a board, watch it, record it, replay it. An engineering tool, not a medical device.</p>
    </header>
    <section class="card stack">
      <h2>Ports</h2>
      <p v-if="ports.length === 0" class="muted">No serial ports found. Plug a board in and it appears here.</p>
      <p v-else class="muted">Pick one, and Vitalbench listens for the device and its baud rate.</p>
      <button
        v-for="port in ports.slice(0, LISTED)"
        :key="port.path"
        class="item"
        @click="openConnectDialog({ path: port.path })"
      >
        <span class="clip grow">{{ port.path }}</span>
        <small class="clip">{{ port.description }} {{ port.usbId }}</small>
      </button>
      <div class="row last">
        <button @click="openConnectDialog()"><Plug />Connect to…</button>
      </div>
    </section>
    <section class="card stack">
      <h2>Recent recordings</h2>
      <p v-if="library?.length === 0" class="muted">
        None yet. You can also drop a recording, a log or a signal file on this window.
      </p>
      <button v-for="item in library?.slice(0, LISTED)" :key="item.path" class="item" @click="openPath(item.path)">
        <span class="clip grow">{{ item.name }}</span>
        <small>{{ item.duration === null ? item.state : formatClock(item.duration) }}</small>
      </button>
      <div class="row last">
        <button @click="pickAndOpen"><FolderOpen />Open a file…</button>
      </div>
    </section>
    <section class="card stack simulators">
      <div class="row">
        <h2 class="grow">No hardware at hand? Simulate it</h2>
        <button class="primary" @click="simulateBench">Start a simulated bench</button>
      </div>
      <div class="groups">
        <div v-for="group in deviceGroups" :key="group.id" class="group">
          <h3>{{ group.title }}</h3>
          <div class="devices">
            <button
              v-for="device in group.devices"
              :key="device.id"
              class="clip"
              :aria-label="`Simulate ${device.title}`"
              :title="device.description"
              @click="simulate(device.id)"
            >
              {{ device.title }}
            </button>
          </div>
        </div>
      </div>
    </section>
  </main>
</template>

<style scoped>
.welcome {
  display: grid;
  flex: 1;
  grid-template-columns: repeat(2, minmax(0, 520px));
  grid-auto-rows: max-content;
  place-content: safe center;
  gap: 14px;
  padding: 20px;
  overflow: auto;
}
header,
.simulators {
  grid-column: span 2;
}
.item {
  display: flex;
  align-items: center;
  gap: 8px;
  text-align: left;
}
.last {
  margin-top: auto;
}
.groups {
  display: grid;
  grid-template-columns: max-content minmax(0, 1fr);
  gap: 12px 16px;
  margin-top: 4px;
}
.group {
  display: contents;
}
.group h3 {
  line-height: 26px;
}
.devices {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(160px, 1fr));
  gap: 6px;
}
.devices button {
  padding-inline: 7px;
  text-align: left;
}
</style>
