<script setup lang="ts">
import { computed } from 'vue'
import { cancelJob, jobs } from '@shared/api/jobs'
import { LOW_DISK_BYTES } from '@shared/api/session'
import { formatBytes, formatClock, formatNumber, plural } from '@shared/util/format'
import { upload } from '../host/web-bridge'
import { call, useTopic } from '../host/workbench'
import { showTraffic } from '../panels/traffic/traffic-state'
import WorkspaceButtons from '../panels/workspace/WorkspaceButtons.vue'
import { plotHasWindow } from '../state/panes'
import { bench, channels, decodedChannels, file, selectedChannel, sources } from '../state/session'

const running = useTopic(jobs)
const throughput = computed(() => sources.value.reduce((total, { link }) => total + (link?.bytesPerSecond ?? 0), 0))
const problems = computed(() => sources.value.reduce((total, source) => total + source.problems, 0))
const lost = computed(() => Math.max(0, ...decodedChannels.value.map(({ lostSamples }) => lostSamples)))
const rate = computed(() => {
  const channel = selectedChannel.value
  if (!channel) return ''
  if (channel.sampleRate === null && channel.samples < 2) return `${channel.name}: ${plural(channel.samples, 'sample')}`
  const measured = channel.measuredRate === null ? '' : `, measured ${formatNumber(channel.measuredRate, 3)}`
  return `${channel.name}: ${channel.sampleRate === null ? 'rate unknown' : `${formatNumber(channel.sampleRate, 4)} samples/s`}${measured}`
})
</script>

<template>
  <footer class="row muted" aria-label="Status">
    <span v-if="file" class="clip" :title="file.path">{{ file.name }}</span>
    <span v-if="file && !file.complete" class="badge warning">incomplete</span>
    <span v-if="rate" class="clip">{{ rate }}</span>
    <span v-if="!file && sources.length > 0">{{ formatBytes(throughput) }}/s</span>
    <span v-if="channels.length > 0" :class="{ warning: lost > 0 }">{{ plural(lost, 'sample') }} lost</span>
    <button v-if="problems > 0" class="quiet warning" title="List them" @click="showTraffic('is:error')">
      {{ plural(problems, 'problem') }}
    </button>
    <span class="grow" />
    <span v-if="upload" class="row" role="status">
      <span class="clip">Copying {{ upload.name }}</span>
      <progress aria-label="Copying" />
      <button @click="upload.cancel">Cancel</button>
    </span>
    <span v-for="job in running" :key="job.id" class="row" role="status">
      <span class="clip">{{ job.title }}</span>
      <progress :value="job.progress || 0" :aria-label="job.title" />
      <button @click="call(cancelJob, { id: job.id })">Cancel</button>
    </span>
    <span v-if="bench.recording" class="danger clip"
      >● <strong v-if="plotHasWindow">Recording {{ formatClock(bench.recording.seconds) }}</strong>
      {{ bench.recording.name }}, {{ formatBytes(bench.recording.bytes) }}</span
    >
    <span v-if="bench.freeBytes !== null" :class="{ danger: bench.freeBytes < LOW_DISK_BYTES }"
      >{{ formatBytes(bench.freeBytes) }} free</span
    >
    <WorkspaceButtons />
  </footer>
</template>

<style scoped>
footer {
  flex: none;
  gap: 16px;
  height: 25px;
  padding: 0 6px 0 12px;
  border-top: 1px solid var(--border);
  background: var(--surface);
  font-size: 12px;
  white-space: nowrap;
  contain: strict;
}
button {
  height: 20px;
}
</style>
