<script setup lang="ts">
import type { SourceSummary } from '@shared/api/session'
import { formatBytes } from '@shared/util/format'
import { openBoardEditor } from '../../state/open-file'
import { deviceOf, file, sourceTitle } from '../../state/session'
import DecodeOptions from './DecodeOptions.vue'
import DeviceSettings from '../../components/DeviceSettings.vue'
import LinkControls from './LinkControls.vue'
import SimulatorControls from '../../components/SimulatorControls.vue'

defineProps<{ source: SourceSummary }>()
</script>

<template>
  <div class="panel stack">
    <h2 class="clip">{{ sourceTitle(source) }}</h2>
    <dl class="facts">
      <template v-if="file">
        <dt>Format</dt>
        <dd>{{ file.format }}</dd>
      </template>
      <template v-if="source.device">
        <dt>From</dt>
        <dd>{{ source.label }}</dd>
        <dt>Received</dt>
        <dd>{{ formatBytes(source.bytesReceived) }}</dd>
      </template>
      <dt>Problems</dt>
      <dd>{{ source.problems }}</dd>
    </dl>
    <LinkControls v-if="source.link" :source-id="source.id" :link="source.link" />
    <DecodeOptions v-if="file" :source="source" :file="file" />
    <button v-if="'description' in source.settings" @click="openBoardEditor()">Edit its description…</button>
    <template v-if="deviceOf(source.device)?.fields.length">
      <h3>Settings</h3>
      <DeviceSettings :source="source" />
    </template>
    <SimulatorControls :source="source" />
  </div>
</template>
