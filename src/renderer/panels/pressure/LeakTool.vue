<script setup lang="ts">
import { computed } from 'vue'
import { keepLeakTest, startLeakTest, stopLeakTest } from '@shared/api/pressure/gauge'
import { leakPasses } from '@shared/model/calibration'
import { describeLeak, hundredths } from '@shared/reports/pressure/calibration-words'
import { call } from '../../host/workbench'
import GaugeTrend from './GaugeTrend.vue'
import LeakLimitFields from './LeakLimitFields.vue'
import LiveGauge from './LiveGauge.vue'
import { changeLimits, channelSource, inForce, limits, toneOf, useStatus } from './pressure-state'

const props = defineProps<{ channelId: string }>()
const procedure = computed(() => (inForce.value?.procedure?.leak ? inForce.value.procedure : null))
const leakLimits = computed(() => procedure.value?.leak ?? limits.value)

const status = useStatus(props.channelId).result
// While a run is under way, the gauge reads by its draft, which is not in force.
const isCalibrated = computed(() => status.value?.gauge.calibrated && !(status.value.run && !inForce.value))
const leak = computed(() => status.value?.leak)
const running = computed(() => (leak.value && 'secondsLeft' in leak.value ? leak.value : null))
const result = computed(() => (leak.value?.phase === 'done' ? leak.value.result : null))
const kept = computed(() => inForce.value?.leak?.rate === result.value?.rate)
</script>

<template>
  <div v-if="status" class="columns">
    <section class="card stack">
      <h2>Leak test</h2>
      <p class="muted">
        Pump to {{ leakLimits.leakFrom }} mmHg, close the valve and start.
        <template v-if="channelSource?.simulated">On the practice rig, choose “pumps, then seals”.</template>
      </p>
      <LiveGauge :gauge="status.gauge" />
      <template v-if="running">
        <div class="row">
          <h2 class="grow" role="timer">
            {{ running.phase === 'settling' ? 'Settling' : 'Measuring' }}: {{ Math.ceil(running.secondsLeft) }} s left
          </h2>
          <span v-if="running.rate !== null">{{ hundredths(running.rate) }} mmHg/min so far</span>
        </div>
        <progress
          aria-label="Progress of the test"
          :max="running.seconds"
          :value="running.seconds - running.secondsLeft"
        />
      </template>
      <p v-else-if="result" class="notice" :class="toneOf(leakPasses(result))" role="status">
        {{ describeLeak(result) }}
      </p>
      <p v-else-if="leak?.phase === 'broken'" class="notice danger" role="alert">No result. {{ leak.reason }}</p>
      <p v-else-if="status.gauge.problem?.fault" class="notice danger">{{ status.gauge.problem.message }}</p>
      <p v-else-if="!isCalibrated" class="notice warning">
        {{
          status.run
            ? 'Save the calibration that is under way first.'
            : 'Calibrate the sensor first, or apply its calibration.'
        }}
      </p>
      <div class="row">
        <button
          class="primary"
          :disabled="!isCalibrated || running !== null"
          @click="call(startLeakTest, { channelId })"
        >
          Start the test
        </button>
        <button v-if="running" @click="call(stopLeakTest, { channelId })">Stop the test</button>
        <button v-if="result && inForce" :disabled="kept" @click="call(keepLeakTest, { channelId })">
          {{ kept ? 'On the certificate' : 'Add to the certificate' }}
        </button>
      </div>
    </section>
    <section class="card stack">
      <h2>Limits</h2>
      <small v-if="procedure"
        >Those of the procedure “{{ procedure.name }}”, which the calibration in force follows.</small
      >
      <LeakLimitFields :limits="leakLimits" :disabled="running !== null || procedure !== null" @change="changeLimits" />
    </section>
    <GaugeTrend class="wide" :gauge="status.gauge" :seconds="80" />
  </div>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 280px;
  gap: 10px;
}
.wide {
  grid-column: 1 / -1;
}
progress {
  width: 100%;
}
</style>
