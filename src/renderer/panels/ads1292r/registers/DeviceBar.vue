<script setup lang="ts">
import { computed } from 'vue'
import { commandChip, writeRegisters } from '@shared/api/ads1292r'
import type { SourceSummary } from '@shared/api/session'
import { configureSource } from '@shared/api/sources'
import { hasScale, rateOf } from '@shared/protocols/ads1292r/registers/meaning'
import { fieldOf, hex } from '@shared/protocols/ads1292r/registers/values'
import { rateWarning } from '@shared/protocols/ads1292r/capacity'
import { encodeConfig } from '@shared/protocols/wier/config'
import { configNearest } from '@shared/protocols/wier/registers'
import { plural } from '@shared/util/format'
import { call } from '../../../host/workbench'
import { deviceOf } from '../../../state/session'
import { edit, pending, problems, remark, values } from './draft'
import { chip, wierConfig } from './target'

const props = defineProps<{ source: SourceSummary }>()
const DONE = {
  read: 'Read from the chip.',
  reset: 'The chip was reset, and has stopped. Write to start it again.',
  calibrate: 'The offset was calibrated.',
}

const open = computed(() => props.source.link?.state === 'open')
const wanted = computed(() => wierConfig.value && configNearest(values.value, wierConfig.value))
const faulty = computed(() => problems.value.some(({ severity }) => severity === 'error'))
const overload = computed(() => {
  const { link, device } = props.source
  if (!link || wanted.value) return null
  return rateWarning(rateOf(values.value), Number(link.request.options.baudRate ?? deviceOf(device)?.baudRate))
})
const standing = computed(() => {
  if (!props.source.link) return 'These are the registers at the position shown. A recording cannot be written to.'
  if (!open.value) return 'Not connected.'
  if (!chip.value) return 'Waiting for the bridge to answer…'
  if (pending.value.length > 0) return `${plural(pending.value.length, 'register')} changed and not written.`
  return wanted.value ? '' : 'These are the values read back from the chip.'
})

async function write(): Promise<void> {
  const sourceId = props.source.id
  if (wanted.value) {
    const { rate, gain, test } = wanted.value
    return call(configureSource, { sourceId, settings: { rate, gain, test } })
  }
  edit(await call(writeRegisters, { sourceId, values: [...values.value] }))
  remark.value = 'Written, and read back the same.'
}

async function send(name: keyof typeof DONE): Promise<void> {
  const read = await call(commandChip, { sourceId: props.source.id, name })
  if (name !== 'calibrate') edit(read)
  remark.value = DONE[name]
}
</script>

<template>
  <div class="notice row" :class="{ warning: pending.length > 0 || overload }">
    <p class="grow">
      <template v-if="wanted">
        A WiER’s registers cannot be read back: these are what its firmware sets. The configuration byte, here
        {{ hex(encodeConfig(wanted)) }}, reaches only the rate, one gain for both channels, and the test signal.
      </template>
      <strong role="status">{{ remark }}</strong> {{ standing }}
      <strong v-if="overload" role="alert">{{ overload }}</strong>
    </p>
    <template v-if="source.link">
      <template v-if="!wanted">
        <button v-if="chip && fieldOf(chip, 'CALIB_ON') === 1" :disabled="!open" @click="send('calibrate')">
          Calibrate offset
        </button>
        <button :disabled="!open" @click="send('reset')">Reset chip</button>
        <button :disabled="!open" @click="send('read')">Read</button>
      </template>
      <button class="primary" :disabled="!open || !hasScale(values)" @click="write">
        {{ faulty ? 'Write despite errors' : 'Write' }}
      </button>
    </template>
  </div>
</template>
