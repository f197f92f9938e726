<script setup lang="ts">
import { formatClock } from '@shared/util/format'
import { channels, file } from '../../state/session'
import { traffic } from './traffic-state'
</script>

<template>
  <p class="muted note">
    <template v-if="traffic.filter.trim()"
      >The rows that match <span class="mono">{{ traffic.filter }}</span>.</template
    >
    <template v-else>All rows of the traffic. A filter on the table narrows them.</template>
    <template v-if="file ? file.firstSampleTime : channels.length > 0">
      As in every export, the file’s times count from the first sample{{
        file ? `, at ${formatClock(file.firstSampleTime, 4)}` : ''
      }}.
    </template>
  </p>
</template>

<style scoped>
.note {
  overflow-wrap: anywhere;
}
</style>
