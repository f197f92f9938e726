<script setup lang="ts">
import { computed, ref, useId, watch } from 'vue'
import { startRun } from '@shared/api/pressure/gauge'
import { call } from '../../../host/workbench'
import CalibrationInForce from '../CalibrationInForce.vue'
import GaugeTrend from '../GaugeTrend.vue'
import LiveGauge from '../LiveGauge.vue'
import ProcedureChoice from '../procedures/ProcedureChoice.vue'
import { chosenProcedure, inForce, useCalibrations, useStatus } from '../pressure-state'
import CalibrationWizard from './CalibrationWizard.vue'
import InterruptedRun from './InterruptedRun.vue'

const props = defineProps<{ channelId: string }>()
const { result: status, refresh } = useStatus(props.channelId)
const stored = useCalibrations()
const id = useId()
const sensor = ref('')
watch(inForce, (record) => (sensor.value = record?.sensor ?? sensor.value), { immediate: true })

const wasSent = computed(() => stored.value?.some((record) => record.sensor === sensor.value && record.sent))

async function start(verifyOnly: boolean, inBoard = false): Promise<void> {
  const procedure = chosenProcedure.value?.name
  await call(startRun, { channelId: props.channelId, sensor: sensor.value, verifyOnly, inBoard, procedure })
  refresh()
}
</script>

<template>
  <CalibrationWizard
    v-if="status?.run"
    :channel-id="channelId"
    :run="status.run"
    :gauge="status.gauge"
    @changed="refresh"
  />
  <div v-else-if="status" class="columns">
    <InterruptedRun
      v-if="status.interrupted"
      class="wide"
      :channel-id="channelId"
      v-bind="status.interrupted"
      @changed="refresh"
    />
    <form class="card stack" @submit.prevent="start(false)">
      <h2>Calibrate a sensor</h2>
      <p class="muted">
        Confirm a steady reading at 0 and at 300 mmHg, check it against the reference, and save. The old calibration
        stays in force until then. With a digital gauge or several sensors, use Hands-free.
      </p>
      <div class="field">
        <label :for="id">Serial number</label>
        <input
          :id="id"
          v-model.trim="sensor"
          :list="`${id}-known`"
          maxlength="200"
          spellcheck="false"
          placeholder="of the sensor"
        />
        <datalist :id="`${id}-known`">
          <option v-for="name in new Set(stored?.map((record) => record.sensor))" :key="name" :value="name" />
        </datalist>
      </div>
      <ProcedureChoice />
      <div class="row wrap">
        <button class="primary" :disabled="sensor === ''">Start calibration</button>
        <button
          type="button"
          title="Take check points against this sensor’s calibration, and keep its line"
          :disabled="sensor === '' || ![inForce, ...(stored ?? [])].some((record) => record?.sensor === sensor)"
          @click="start(true)"
        >
          Verify only
        </button>
        <button
          v-if="wasSent"
          type="button"
          title="Check the pressures that the board sends by itself"
          @click="start(true, true)"
        >
          Verify the board
        </button>
      </div>
    </form>
    <section class="card stack">
      <h2>Now</h2>
      <LiveGauge :gauge="status.gauge" />
      <p v-if="status.gauge.problem?.fault" class="notice danger">{{ status.gauge.problem.message }}</p>
      <CalibrationInForce :channel-id="channelId" />
    </section>
    <GaugeTrend class="wide" :gauge="status.gauge" :seconds="30" />
  </div>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 10px;
}
.wide {
  grid-column: 1 / -1;
}
</style>
