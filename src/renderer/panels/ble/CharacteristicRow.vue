<script setup lang="ts">
import { Check } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { sendBytes } from '@shared/api/sources'
import { subscribedState, valueState } from '@shared/protocols/gatt/decoder'
import { findingText, HEALTH_FINDING_TITLES } from '@shared/protocols/gatt/health/findings'
import { readHealthValue } from '@shared/protocols/gatt/health/read-value'
import { healthFindingsState, latestHealthState } from '@shared/protocols/gatt/health/state'
import { describeValue, uuidLabel, uuidName } from '@shared/protocols/gatt/names'
import { NO_BYTES, readPort, subscribePort } from '@shared/protocols/gatt/ports'
import { canSubscribe, canWrite, type Characteristic, dashedUuid } from '@shared/protocols/gatt/profile'
import { encodeUtf8, parseHex, toHex } from '@shared/util/bytes'
import { NO_VALUE } from '@shared/util/format'
import { call } from '../../host/workbench'
import { stateOf } from '../../state/session'
import HealthValue from './HealthValue.vue'

const props = defineProps<{ source: SourceSummary; characteristic: Characteristic }>()
const draft = ref('')
/** In hex. A characteristic that cannot be read gives no other sign of a write. */
const sent = ref<string | null>(null)
const label = computed(() => uuidLabel(props.characteristic.uuid))
const subscribed = computed(() => stateOf(props.source, subscribedState)?.includes(props.characteristic.port) ?? false)
const findings = computed(() => stateOf(props.source, healthFindingsState(props.characteristic.port)) ?? [])
const value = computed(() => {
  const { port, uuid } = props.characteristic
  const stored = stateOf(props.source, latestHealthState(port))?.hex ?? stateOf(props.source, valueState(port))
  if (stored === undefined) return { text: NO_VALUE, hex: '' }
  const bytes = parseHex(stored)
  const [text, hex] = [describeValue(uuid, bytes), toHex(bytes, ' ')]
  const { parts = [], values } = readHealthValue(uuid, bytes) ?? {}
  const remark = values?.contact === false ? 'No contact' : values?.clockNotSet ? 'Clock not set' : undefined
  if (parts.length > 1) return { text, hex, remark, flags: parts[0].value, parts: parts.slice(1) }
  return text === hex ? { text: '', hex } : { text, hex }
})

const send = (port: string, bytes: Uint8Array): Promise<void> =>
  call(sendBytes, { sourceId: props.source.id, port, bytes })

const toggle = (): Promise<void> =>
  send(subscribePort(props.characteristic.port), Uint8Array.of(Number(!subscribed.value)))

async function write(): Promise<void> {
  sent.value = null
  const quoted = /^"(.*)"$/.exec(draft.value)
  const bytes = quoted ? encodeUtf8(quoted[1]) : parseHex(draft.value)
  await send(props.characteristic.port, bytes)
  sent.value = toHex(bytes, ' ')
}
</script>

<template>
  <tr>
    <td class="name">
      <div>
        {{ uuidName(characteristic.uuid) ?? 'Unknown' }} <small>{{ characteristic.properties.join(', ') }}</small>
      </div>
      <div class="mono muted">{{ dashedUuid(characteristic.uuid) }}</div>
    </td>
    <td class="value">
      <HealthValue v-if="value.parts" :parts="value.parts" :remark="value.remark" />
      <div v-else>{{ value.text }}</div>
      <div class="mono" :class="{ muted: value.text || value.parts }" :title="value.flags && `Flags ${value.flags}`">
        {{ value.hex }}
      </div>
      <small v-if="sent !== null" role="status">Sent {{ sent || 'no bytes' }}</small>
      <ul v-if="findings.length > 0" :aria-label="`Findings for ${label}`">
        <li v-for="finding in findings" :key="finding.code + finding.field">
          <span class="badge danger">{{ HEALTH_FINDING_TITLES[finding.code] }}</span>
          {{ findingText(finding) }} <small v-if="finding.count > 1">{{ finding.count }} times</small>
        </li>
      </ul>
    </td>
    <td>
      <form v-if="source.link?.state === 'open'" class="row end" @submit.prevent="write">
        <template v-if="canWrite(characteristic)">
          <input
            v-model.trim="draft"
            class="mono"
            :aria-label="`Value for ${label}`"
            placeholder='0a ff or "text"'
            required
            size="15"
            spellcheck="false"
          />
          <button :aria-label="`Write ${label}`">Write</button>
        </template>
        <button
          v-if="characteristic.properties.includes('read')"
          type="button"
          :aria-label="`Read ${label}`"
          @click="send(readPort(characteristic.port), NO_BYTES)"
        >
          Read
        </button>
        <button
          v-if="canSubscribe(characteristic)"
          type="button"
          :aria-label="`Subscribe to ${label}`"
          :aria-pressed="subscribed"
          @click="toggle"
        >
          <Check v-if="subscribed" />Subscribe
        </button>
      </form>
    </td>
  </tr>
</template>

<style scoped>
.name {
  padding-left: 20px;
  white-space: nowrap;
}
ul {
  margin: 0;
  padding: 0;
  list-style: none;
}
li {
  margin: 2px 0;
}
.value {
  width: 100%;
  overflow-wrap: anywhere;
}
</style>
