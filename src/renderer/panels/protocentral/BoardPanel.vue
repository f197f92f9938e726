<script setup lang="ts">
import { computed } from 'vue'
import { leadsOffState } from '@shared/protocols/lead-state'
import type { SourceSummary } from '@shared/api/session'
import { boardState } from '@shared/protocols/protocentral/decoder'
import { VARIANT_TITLES } from '@shared/protocols/protocentral/packets'
import { withUnit } from '@shared/util/format'
import { stateOf } from '../../state/session'
import DeviceSettings from '../../components/DeviceSettings.vue'

const props = defineProps<{ source: SourceSummary }>()
const board = computed(() => stateOf(props.source, boardState))
</script>

<template>
  <div class="panel stack">
    <h3>What the board reports</h3>
    <dl v-if="board" class="facts">
      <dt>Sketch</dt>
      <dd>{{ VARIANT_TITLES[board.variant] }}</dd>
      <dt>Heart rate</dt>
      <dd>{{ withUnit(board.heartRate, '/min') }}</dd>
      <dt>Breath rate</dt>
      <dd>{{ withUnit(board.breathRate, '/min') }}</dd>
    </dl>
    <p v-else class="muted">No packet yet. The sketches send at 57600 baud, but the one of 2020 at 115200.</p>
    <p v-if="stateOf(source, leadsOffState)" class="notice warning" role="alert">
      The ECG rests on 0, which is how the sketch says that a lead is off.
    </p>
    <h3>Settings</h3>
    <DeviceSettings :source="source" />
    <small
      >This sketch sends 16 filtered bits and takes no commands. For all 24 bits and the registers, flash
      ads1292r_bridge.</small
    >
  </div>
</template>
