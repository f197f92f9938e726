<script setup lang="ts">
import { Eraser, Plug, Trash, Unplug } from '@lucide/vue'
import { reactive } from 'vue'
import type { LinkStatus } from '@shared/api/session'
import { disconnectSource, reconnectSource, setSignals } from '@shared/api/sources'
import BaudRateField from '../../components/BaudRateField.vue'
import { call } from '../../host/workbench'
import { clearLiveBench, removeSource } from '../../state/history'
import { bench } from '../../state/session'

const props = defineProps<{ sourceId: string; link: LinkStatus }>()
const signals = reactive({
  dtr: props.link.request.options.dtr !== false,
  rts: props.link.request.options.rts !== false,
})

async function toggle(line: 'dtr' | 'rts'): Promise<void> {
  await call(setSignals, { sourceId: props.sourceId, ...signals, [line]: !signals[line] })
  signals[line] = !signals[line]
}
</script>

<template>
  <div class="row wrap">
    <button v-if="link.state === 'closed'" @click="call(reconnectSource, { sourceId })"><Plug />Connect again</button>
    <button v-else @click="call(disconnectSource, { sourceId })"><Unplug />Disconnect</button>
    <button
      v-if="link.state === 'closed'"
      title="Take it off the bench, with its channels"
      @click="removeSource(sourceId)"
    >
      <Trash />Remove
    </button>
    <button v-if="bench.connected === 0 && !bench.recording" title="Empty the plot" @click="clearLiveBench">
      <Eraser />Clear the bench
    </button>
    <template v-if="link.request.kind === 'serial' && link.state === 'open'">
      <button :aria-pressed="signals.dtr" @click="toggle('dtr')">DTR</button>
      <button :aria-pressed="signals.rts" @click="toggle('rts')">RTS</button>
    </template>
  </div>
  <BaudRateField v-if="link.baudRate !== null" label="Baud" :source-id="sourceId" :baud-rate="link.baudRate" />
</template>
