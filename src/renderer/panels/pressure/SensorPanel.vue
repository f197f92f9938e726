<script setup lang="ts">
import type { SourceSummary } from '@shared/api/session'
import SimulatorControls from '../../components/SimulatorControls.vue'
import CalibrationInForce from './CalibrationInForce.vue'
import { channel, openTool, TOOLS } from './pressure-state'

defineProps<{ source: SourceSummary }>()
</script>

<template>
  <div v-if="channel" class="panel stack">
    <h3>Calibration</h3>
    <CalibrationInForce :channel-id="channel.id" />
    <h3>Pressure bench</h3>
    <div class="tools">
      <button
        v-for="tool in TOOLS"
        :key="tool.id"
        :disabled="!source.link && (tool.id === 'calibrate' || tool.id === 'leak')"
        @click="openTool(tool.id)"
      >
        {{ tool.title }}
      </button>
    </div>
    <SimulatorControls :source="source" />
  </div>
</template>

<style scoped>
.tools {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 6px;
}
</style>
