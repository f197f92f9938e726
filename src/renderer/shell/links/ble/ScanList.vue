<script setup lang="ts">
import { computed, onBeforeUnmount, ref } from 'vue'
import { type CentralOptions, scanStatus, startScan, stopScan } from '@shared/api/ble'
import { uuidLabel } from '@shared/protocols/gatt/names'
import { messageOf } from '@shared/util/errors'
import { plural, withUnit } from '@shared/util/format'
import { call, useTopic } from '../../../host/workbench'

const props = defineProps<{ adapter: CentralOptions }>()
const target = defineModel<string>({ required: true })
const status = useTopic(scanStatus)
// What an earlier scan found may be long gone.
const started = ref(false)
const refusal = ref<string | null>(null)
const scanning = computed(() => started.value && status.value.scanning)
const failure = computed(() => refusal.value ?? (started.value ? status.value.failure : null))
// Not by RSSI, so that rows hold still under the pointer.
const found = computed(() =>
  started.value ? status.value.found.toSorted((one, other) => Number(!one.name) - Number(!other.name)) : [],
)

async function toggle(): Promise<void> {
  if (scanning.value) return call(stopScan, {})
  refusal.value = await call(startScan, props.adapter).then(() => null, messageOf)
  started.value = refusal.value === null
}

onBeforeUnmount(() => scanning.value && call(stopScan, {}))
</script>

<template>
  <div class="row end">
    <small v-if="started && !failure" role="status">
      {{ scanning ? 'Scanning: ' : '' }}{{ plural(found.length, 'device') }} found
    </small>
    <button type="button" @click="toggle">{{ scanning ? 'Stop scanning' : 'Scan' }}</button>
  </div>
  <p v-if="failure" class="notice danger" role="alert">{{ failure }}</p>
  <div v-if="found.length > 0" class="found stack tight" role="group" aria-label="Devices found">
    <button
      v-for="{ address, name, rssi, services } in found"
      :key="address"
      type="button"
      :aria-pressed="target === address"
      @click="target = address"
    >
      <strong class="clip">{{ name || 'No name' }}</strong>
      <span>{{ withUnit(rssi, 'dBm') }}</span>
      <small class="clip">{{ services.map(uuidLabel).join(', ') || 'No services advertised' }}</small>
      <small class="mono">{{ address }}</small>
    </button>
  </div>
</template>

<style scoped>
.found {
  flex: none;
  max-height: 150px;
  padding: 2px;
  overflow-y: auto;
}
.found > button {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  column-gap: 8px;
  height: auto;
  padding: 3px 8px;
  text-align: left;
}
.found > button > :nth-child(even) {
  text-align: right;
}
</style>
