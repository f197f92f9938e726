<script setup lang="ts">
import { computed } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { startRun } from '@shared/api/stm32-ecg'
import { formState, RUN_SECONDS, type RunStatus } from '@shared/protocols/stm32-ecg/protocol'
import { call } from '../../host/workbench'
import { stateOf } from '../../state/session'
import DeviceSettings from '../../components/DeviceSettings.vue'

const props = defineProps<{ source: SourceSummary }>()
const FORMS = { 4: '4 bytes', 5: '5 bytes', lines: 'lines' }
const status = computed(() => props.source.link?.driver as RunStatus | null)
const form = computed(() => stateOf(props.source, formState))
</script>

<template>
  <div class="panel stack">
    <template v-if="status">
      <h3>Run {{ status.run }}</h3>
      <p class="countdown" role="timer">{{ status.phase === 'ended' ? 'Ended' : `${status.secondsLeft} s left` }}</p>
      <progress aria-label="Progress of the run" :max="RUN_SECONDS" :value="RUN_SECONDS - status.secondsLeft" />
      <p v-if="status.phase === 'unanswered'" class="notice warning" role="alert">
        The board has not answered. Check the baud rate and the wiring. If it was ever sent a line ending, reset it and
        connect again.
      </p>
      <div class="row">
        <button class="primary" :disabled="status.phase !== 'ended'" @click="call(startRun, { sourceId: source.id })">
          Start a run
        </button>
        <small>A run cannot be stopped.</small>
      </div>
    </template>
    <p v-else class="muted">Not connected.</p>
    <h3>Settings</h3>
    <DeviceSettings :source="source" />
    <dl class="facts">
      <dt>Sample form</dt>
      <dd>{{ form ? FORMS[form] : 'not known yet' }}</dd>
    </dl>
  </div>
</template>

<style scoped>
.countdown {
  font-size: 26px;
  font-weight: 600;
}
progress {
  width: 100%;
}
</style>
