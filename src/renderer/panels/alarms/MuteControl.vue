<script setup lang="ts">
import { muteAlarms } from '@shared/api/alarms'
import { formatClock } from '@shared/util/format'
import { call } from '../../host/workbench'
import { alarms } from '../../state/alarms'

defineProps<{ minutes: readonly number[] }>()
</script>

<template>
  <template v-if="alarms.mutedSeconds > 0">
    <span role="timer">Muted for {{ formatClock(alarms.mutedSeconds) }}</span>
    <button @click="call(muteAlarms, { seconds: 0 })">Unmute</button>
  </template>
  <template v-else>
    <button v-for="length in minutes" :key="length" @click="call(muteAlarms, { seconds: 60 * length })">
      Mute {{ length }} min
    </button>
  </template>
</template>
