<script setup lang="ts">
import { FolderOpen, GitCompareArrows, Pencil, Trash } from '@lucide/vue'
import { computed, ref } from 'vue'
import { deleteRecording, type LibraryItem, listLibrary, renameRecording } from '@shared/api/files'
import { formatBytes, formatClock, NO_VALUE, localMinute } from '@shared/util/format'
import { call } from '../../../host/workbench'
import { lastSaved } from '../../../state/history'
import { compareWith } from '../../../plot/compare-with'
import { openPath } from '../../../state/open-file'
import { askFirst } from '../../../state/question'
import { bench, devices } from '../../../state/session'
import { useQuery } from '../../../state/use-query'

const SHOWN = 500
const search = ref('')
const renaming = ref<{ path: string; name: string } | null>(null)
const { result, error, refresh } = useQuery(
  () => [bench.value.recording?.name, lastSaved.value?.path].join(),
  () => call(listLibrary, {}),
)

const titlesOf = (item: LibraryItem): string[] =>
  item.devices.map((device) => devices.value.find(({ id }) => id === device)?.title ?? device)

const found = computed(() => {
  const words = search.value.toLowerCase().split(/\s+/)
  const textOf = (item: LibraryItem): string =>
    [item.name, item.note, ...item.devices, ...titlesOf(item), ...item.markers].join(' ').toLowerCase()
  return (result.value ?? []).filter((item) => words.every((word) => textOf(item).includes(word)))
})

const vFocus = { mounted: (input: HTMLInputElement) => input.select() }

async function rename(): Promise<void> {
  if (renaming.value) await call(renameRecording, renaming.value)
  renaming.value = null
  refresh()
}

async function remove({ path, name, bytes }: LibraryItem): Promise<void> {
  await askFirst({
    title: 'Delete this recording?',
    text: `${name} (${formatBytes(bytes)}) is deleted for good, with its markers and notes.`,
    action: 'Delete it',
  })
  await call(deleteRecording, { path })
  if (lastSaved.value?.path === path) lastSaved.value = null
  refresh()
}
</script>

<template>
  <div class="page stack">
    <div class="row">
      <h1 class="grow">Recordings</h1>
      <input
        v-model="search"
        type="search"
        aria-label="Search the recordings"
        placeholder="Search names, devices, notes and markers"
        size="42"
      />
    </div>
    <p v-if="error" class="notice danger">{{ error }}</p>
    <div class="card">
      <p v-if="!result" class="empty">{{ error ? 'The recordings could not be listed.' : 'Loading…' }}</p>
      <p v-else-if="found.length === 0" class="empty">
        {{ search ? 'No recording matches.' : 'No recordings yet. Connect a device and press Record.' }}
      </p>
      <table v-else>
        <thead>
          <tr>
            <th>Name</th>
            <th>Devices</th>
            <th>Ended</th>
            <th class="number">Length</th>
            <th class="number">Size</th>
            <th><span class="spoken">Actions</span></th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="item in found.slice(0, SHOWN)" :key="item.path">
            <td class="name">
              <form v-if="renaming?.path === item.path" class="row" @submit.prevent="rename">
                <input
                  v-model="renaming.name"
                  v-focus
                  class="grow"
                  aria-label="New name"
                  required
                  maxlength="60"
                  @keydown.esc="renaming = null"
                />
                <button>Save</button>
              </form>
              <template v-else>
                {{ item.name }} <span v-if="item.state !== 'complete'" class="badge warning">{{ item.state }}</span>
              </template>
              <div class="muted clip" :title="item.note">{{ item.note }}</div>
            </td>
            <td>{{ titlesOf(item).join(', ') }}</td>
            <td>{{ localMinute(item.modifiedMs) }}</td>
            <td class="number">{{ item.duration === null ? NO_VALUE : formatClock(item.duration) }}</td>
            <td class="number">{{ formatBytes(item.bytes) }}</td>
            <td>
              <div class="row end">
                <button :disabled="item.state === 'recording'" @click="renaming = { path: item.path, name: item.name }">
                  <Pencil />Rename
                </button>
                <button title="Lay it over the plot as the reference" @click="compareWith(item.path)">
                  <GitCompareArrows />Compare
                </button>
                <button @click="openPath(item.path)"><FolderOpen />Open</button>
                <button
                  class="quiet row"
                  :aria-label="`Delete ${item.name}`"
                  :title="item.state === 'recording' ? 'Stop the recording first' : 'Delete'"
                  :disabled="item.state === 'recording'"
                  @click="remove(item)"
                >
                  <Trash :size="14" aria-hidden="true" />
                </button>
              </div>
            </td>
          </tr>
        </tbody>
      </table>
      <p v-if="found.length > SHOWN" class="empty">Search to find the {{ found.length - SHOWN }} older ones.</p>
    </div>
  </div>
</template>

<style scoped>
.name {
  width: 42%;
  max-width: 0;
  overflow-wrap: anywhere;
}
</style>
