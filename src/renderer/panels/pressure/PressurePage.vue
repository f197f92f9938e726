<script setup lang="ts">
import { FolderOpen, Plug } from '@lucide/vue'
import { computed, watch } from 'vue'
import { setChannelSetup } from '@shared/api/session'
import { PRESSURE_UNITS } from '@shared/model/pressure'
import ChoiceField from '../../components/ChoiceField.vue'
import TabBar from '../../components/TabBar.vue'
import { call } from '../../host/workbench'
import { simulate } from '../../state/actions'
import { openConnectDialog } from '../../state/layout'
import { pickAndOpen } from '../../state/open-file'
import { channels, select, sessionId } from '../../state/session'
import SimulatorControls from '../../components/SimulatorControls.vue'
import CalibrateTool from './calibrate/CalibrateTool.vue'
import LeakTool from './LeakTool.vue'
import HandsFreeTool from './manifold/HandsFreeTool.vue'
import OscillometryTool from './oscillometry/OscillometryTool.vue'
import ResultHistory from './oscillometry/ResultHistory.vue'
import {
  changeLimits,
  channel,
  channelSource,
  distinctName,
  isDisconnected,
  limits,
  needsRig,
  shown,
  TOOLS,
} from './pressure-state'
import SensorsTool from './sensors/SensorsTool.vue'

const UNITS = PRESSURE_UNITS.map((unit) => ({ value: unit, label: unit }))
const isHandsFree = computed(() => shown.tool === 'hands-free')
const choices = computed(() =>
  channels.value.map((one) => ({
    value: one.id,
    label: isDisconnected(one) ? `${distinctName(one)} (disconnected)` : distinctName(one),
  })),
)

/** Any channel will do: choosing it gives it the pressure role. */
async function choose(channelId: string): Promise<void> {
  const chosen = channels.value.find(({ id }) => id === channelId)
  if (!chosen) return
  if (chosen.role !== 'pressure')
    await call(setChannelSetup, { channelId, setup: { ...chosen.setup, role: 'pressure' } })
  select(chosen.sourceId, channelId)
}

// The other tools go on with the rig that was calibrated, not with one that was disconnected before it.
watch(channel, (now, before) => {
  if (now && before && now.id !== before.id && isDisconnected(before)) select(now.sourceId, now.id)
})
</script>

<template>
  <div class="bench">
    <div class="work">
      <header class="row">
        <TabBar v-model="shown.tool" label="Pressure tools" :tabs="TOOLS" class="grow" />
        <ChoiceField
          v-if="choices.length > 0 && !isHandsFree"
          label="Channel"
          :choices="choices"
          :model-value="channel?.id ?? ''"
          @update:model-value="choose"
        />
        <ChoiceField
          v-if="needsRig"
          label="Gauge in"
          :choices="UNITS"
          :model-value="limits.unit"
          @update:model-value="changeLimits({ unit: $event })"
        />
      </header>
      <div :key="isHandsFree ? 'hands-free' : `${sessionId} ${channel?.id}`" class="page stack" role="tabpanel">
        <SensorsTool v-if="shown.tool === 'sensors'" />
        <HandsFreeTool v-else-if="isHandsFree" />
        <template v-else-if="!channel || (needsRig && !channelSource?.link)">
          <section class="card stack">
            <h2>{{ channel ? 'This needs a live rig' : 'No pressure channel yet' }}</h2>
            <p v-if="channel" class="muted">
              A file is shown. To read it with another calibration, apply one under Sensors. If it holds a gauge’s
              channel, calibrate under Hands-free.
            </p>
            <p v-else-if="choices.length > 0" class="muted">Choose the channel that holds the pressure, above.</p>
            <div class="row">
              <button class="primary" @click="openConnectDialog({ device: 'cuff' })"><Plug />Connect a rig…</button>
              <button @click="simulate('cuff')">Practise on the simulator</button>
              <button v-if="!needsRig" @click="pickAndOpen"><FolderOpen />Open a file…</button>
            </div>
          </section>
          <ResultHistory v-if="!needsRig" />
        </template>
        <CalibrateTool v-else-if="shown.tool === 'calibrate'" :channel-id="channel.id" />
        <LeakTool v-else-if="shown.tool === 'leak'" :channel-id="channel.id" />
        <OscillometryTool v-else :channel-id="channel.id" />
      </div>
    </div>
    <aside
      v-if="channelSource?.link?.controls && shown.tool !== 'sensors'"
      class="panel stack"
      aria-label="Practice rig"
    >
      <SimulatorControls :source="channelSource" />
    </aside>
  </div>
</template>

<style scoped>
.bench {
  display: flex;
  height: 100%;
}
.work {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
}
header {
  gap: 14px;
  padding: 6px 18px 0 10px;
  border-bottom: 1px solid var(--border);
}
header > .grow {
  flex: 1;
  border: 0;
}
header > .field {
  max-width: 240px;
  margin-bottom: 4px;
}
.page {
  flex: 1;
  gap: 10px;
  padding-block: 12px;
  overflow: auto;
}
aside {
  flex: none;
  gap: 6px;
  width: 268px;
  overflow: auto;
  border-left: 1px solid var(--border);
  background: var(--surface);
}
</style>
