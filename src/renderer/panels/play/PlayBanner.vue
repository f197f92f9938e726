<script setup lang="ts">
import { playStatus, stopPlaying } from '@shared/api/play'
import { formatBytes, formatClock } from '@shared/util/format'
import { call, useTopic } from '../../host/workbench'

const status = useTopic(playStatus)
</script>

<template>
  <div v-if="status?.state === 'sending'" class="notice row" :class="{ warning: status.warnings.length > 0 }">
    <span class="grow">
      Sending {{ status.name }} to {{ status.port }}: {{ formatClock(status.seconds) }},
      {{ formatBytes(status.bytes) }}. {{ status.warnings.join(' ') }}
    </span>
    <button @click="call(stopPlaying, {})">Stop sending</button>
  </div>
</template>
