<script setup lang="ts">
import { computed } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { pickApiFiles, removeApiFiles, settingsOf } from './module-settings'

const props = defineProps<{ source: SourceSummary }>()
const files = computed(() => settingsOf(props.source).api ?? [])
</script>

<template>
  <h3>Silicon Labs API</h3>
  <p v-for="{ device, name, version } in files" :key="device" class="clip" :title="name">
    {{ name }} <span class="muted">{{ version ? `of stack ${version}` : 'with no version' }}</span>
  </p>
  <small v-if="files.length === 0">An EFR32 or a BGM needs the sl_bt.xapi of its SDK.</small>
  <div class="row">
    <button @click="pickApiFiles(source)">{{ files.length > 0 ? 'Load another…' : 'Load a file…' }}</button>
    <button v-if="files.length > 0" class="quiet" @click="removeApiFiles(source)">Remove</button>
  </div>
</template>
