<script setup lang="ts">
import { Cpu } from '@lucide/vue'
import { computed } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { configureSource, type LinkRequest } from '@shared/api/sources'
import { tableState, valueState } from '@shared/protocols/gatt/decoder'
import { describeValue } from '@shared/protocols/gatt/names'
import { STANDARD } from '@shared/protocols/gatt/profile'
import { encodeConfig } from '@shared/protocols/wier/config'
import { configState } from '@shared/protocols/wier/stream'
import { parseHex, toHex } from '@shared/util/bytes'
import { NO_VALUE, plural } from '@shared/util/format'
import SchemaForm from '../../components/SchemaForm.vue'
import { call } from '../../host/workbench'
import { channels, deviceOf, file, stateOf } from '../../state/session'
import { openEditor } from '../ads1292r/registers/target'

const props = defineProps<{ source: SourceSummary }>()
const streaming = computed(() => props.source.settings.streaming === true)
// A recording holds the configuration writes, which override any setting; a log does not.
const adjustable = computed(() => file.value?.format !== 'mcap')
const fields = computed(() => deviceOf('wier')?.fields.filter(({ key }) => key !== 'streaming') ?? [])

const stream = computed(() => {
  const config = stateOf(props.source, configState)
  const channel = channels.value.find(({ sourceId }) => sourceId === props.source.id)
  if (!config || !channel?.samples) return { Packets: 'none yet' }
  const { lostSamples, samples } = channel
  return {
    'In force': `0x${toHex([encodeConfig(config)])}: ${config.rate} Hz, gain ${config.gain}${config.test ? ', test signal' : ''}`,
    'Lost in all': `${plural(lostSamples, 'sample')}, ${((100 * lostSamples) / samples).toFixed(2)} %`,
  }
})

function reported(uuid: string): string {
  const hex = stateOf(props.source, valueState(uuid))
  return hex === undefined ? NO_VALUE : describeValue(uuid, parseHex(hex))
}

const sections = computed(() => ({
  Stream: stream.value,
  Device: {
    Manufacturer: reported(STANDARD.manufacturer),
    Model: reported(STANDARD.model),
    Firmware: reported(STANDARD.firmware),
    Address: stateOf(props.source, tableState)?.address ?? NO_VALUE,
    Battery: reported(STANDARD.battery),
  },
}))

const configure = (settings: LinkRequest['options']): Promise<void> =>
  call(configureSource, { sourceId: props.source.id, settings })
</script>

<template>
  <div class="panel stack">
    <button
      v-if="source.link"
      :class="{ primary: !streaming }"
      :disabled="source.link.state !== 'open'"
      @click="configure({ streaming: !streaming })"
    >
      {{ streaming ? 'Stop streaming' : 'Start streaming' }}
    </button>
    <template v-if="adjustable">
      <h3>Configuration</h3>
      <SchemaForm :fields="fields" :values="source.settings" @change="configure" />
    </template>
    <div class="row">
      <button @click="openEditor(source.id)"><Cpu />Show the registers</button>
    </div>
    <template v-for="(facts, title) in sections" :key="title">
      <h3>{{ title }}</h3>
      <dl class="facts">
        <template v-for="(value, name) in facts" :key="name">
          <dt>{{ name }}</dt>
          <dd>{{ value }}</dd>
        </template>
      </dl>
    </template>
  </div>
</template>
