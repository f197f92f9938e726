<script setup lang="ts">
import { computed, ref, useId, useTemplateRef, watch } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { sendBytes } from '@shared/api/sources'
import { withPrefix } from '@shared/protocols/bgapi/codec'
import { compose, type Composed } from '@shared/protocols/bgapi/compose'
import { countsState } from '@shared/protocols/bgapi/counts'
import { bluegigaTable, type Generation } from '@shared/protocols/bgapi/messages'
import { moduleState } from '@shared/protocols/bgapi/module-state'
import type { Wrapper } from '@shared/protocols/bgapi/scan'
import { silabsTable } from '@shared/protocols/bgapi/silabs/api'
import { wrap } from '@shared/protocols/bgapi/silabs/wrapper'
import { parseHex, toHex } from '@shared/util/bytes'
import { messageOf } from '@shared/util/errors'
import ChoiceField from '../../components/ChoiceField.vue'
import { call } from '../../host/workbench'
import { stateOf } from '../../state/session'
import SendReply from '../traffic/SendReply.vue'
import { choose, entryText, fill, fits, form, history, RAW, remember } from './command-form'
import { pickApiFiles, settingsOf } from './module-settings'
import ParamInput from './ParamInput.vue'

const props = defineProps<{ source: SourceSummary }>()
const id = useId()
const GENERATIONS = [
  { value: 'bluegiga', label: 'Bluegiga (BLE112)' },
  { value: 'silabs', label: 'Silicon Labs (EFR32)' },
] as const
const WRAPPERS = [
  { value: null, label: 'none' },
  { value: 'plain', label: 'robust' },
  { value: 'crc', label: 'robust, with CRC' },
] as const

const state = computed(() => stateOf(props.source, moduleState))
const files = computed(() => settingsOf(props.source).api ?? [])
const hasSpoken = computed(() =>
  stateOf(props.source, countsState)?.messages.some(({ response, event }) => response + event > 0),
)
const chosenGeneration = ref<Generation | null>(null)
const generation = computed({
  get: () =>
    (hasSpoken.value ? null : chosenGeneration.value) ??
    state.value?.generation ??
    (files.value.length > 0 ? 'silabs' : 'bluegiga'),
  set: (chosen) => (chosenGeneration.value = chosen),
})
const isSilabs = computed(() => generation.value === 'silabs')
const table = computed(() => (isSilabs.value ? silabsTable(files.value) : bluegigaTable()))
const groups = computed(() => {
  const commands = table.value.all.filter(({ kind }) => kind === 'command')
  return [...new Set(commands.map(({ className }) => className))].map((title) => ({
    title,
    names: commands.flatMap(({ className, name }) => (className === title ? [name] : [])),
  }))
})
watch(table, () => fits(form, table.value) || choose('system_hello', table.value), { immediate: true })
const past = computed(() => history.value.filter((entry) => fits(entry, table.value)))

const spec = computed(() => table.value.named('command', form.name))
const chosenWrapper = ref<Wrapper | null>()
const wrapper = computed({
  get: () => (chosenWrapper.value === undefined ? (state.value?.wrapper ?? null) : chosenWrapper.value),
  set: (chosen) => (chosenWrapper.value = chosen),
})
const chosenPrefix = ref<boolean | null>(null)
const prefixed = computed({
  get: () => chosenPrefix.value ?? state.value?.packetMode ?? props.source.settings.packetMode === 'on',
  set: (on) => (chosenPrefix.value = on),
})

function forWire(frame: Uint8Array): Uint8Array {
  if (isSilabs.value) return wrapper.value ? wrap(frame, wrapper.value) : frame
  return prefixed.value ? withPrefix(frame) : frame
}

const composed = computed<Composed>(() => {
  try {
    if (!spec.value) return { frame: parseHex(form.draft.hex), faults: [] }
    const result = compose(spec.value, form.draft)
    return 'frame' in result ? { ...result, frame: forWire(result.frame) } : result
  } catch (error) {
    return { error: messageOf(error) }
  }
})
const bytes = computed(() =>
  'frame' in composed.value && composed.value.frame.length > 0 ? composed.value.frame : null,
)
const faults = computed(() => ('faults' in composed.value ? composed.value.faults : []))
const connected = computed(() => props.source.link?.state === 'open')

const reply = useTemplateRef('reply')
async function send(): Promise<void> {
  if (!bytes.value) return
  remember()
  await reply.value?.expect(bytes.value)
  await call(sendBytes, { sourceId: props.source.id, bytes: bytes.value })
}
</script>

<template>
  <form class="panel stack" @submit.prevent="send">
    <ChoiceField v-if="!hasSpoken" v-model="generation" label="Module" :choices="GENERATIONS" />
    <button v-if="isSilabs && files.length === 0" type="button" @click="pickApiFiles(source)">
      Load sl_bt.xapi for every command…
    </button>
    <select aria-label="Command" :value="form.name" @change="choose(($event.target as HTMLSelectElement).value, table)">
      <option :value="RAW">Raw hex</option>
      <optgroup v-for="{ title, names } in groups" :key="title" :label="title">
        <option v-for="name in names" :key="name">{{ name }}</option>
      </optgroup>
    </select>
    <template v-if="spec">
      <ParamInput
        v-for="param in spec.params"
        :key="spec.name + param.name"
        v-model="form.draft[param.name]"
        :param="param"
      />
      <ChoiceField v-if="isSilabs" v-model="wrapper" label="Wrapper" :choices="WRAPPERS" />
      <label v-else class="check"><input v-model="prefixed" type="checkbox" />Length prefix (packet mode)</label>
    </template>
    <template v-else>
      <label :for="id">Bytes to send, exactly as typed</label>
      <input
        :id="id"
        v-model="form.draft.hex"
        class="mono"
        :placeholder="isSilabs ? '20 00 01 00' : '00 00 00 01'"
        maxlength="4000"
        spellcheck="false"
      />
    </template>
    <p v-for="fault in faults" :key="fault" class="notice warning" role="status">{{ fault }}</p>
    <div class="row">
      <button class="primary" :disabled="!bytes || !connected">{{ faults.length > 0 ? 'Send anyway' : 'Send' }}</button>
      <small v-if="!connected">Not connected.</small>
      <small v-else-if="'error' in composed" class="danger">{{ composed.error }}</small>
      <output v-else-if="bytes && spec" class="mono muted" aria-label="The frame">{{ toHex(bytes, ' ') }}</output>
    </div>
    <SendReply ref="reply" :source-id="source.id" />
    <template v-if="past.length > 0">
      <h3>History</h3>
      <div role="group" aria-label="History">
        <button
          v-for="entry in past"
          :key="entryText(entry)"
          type="button"
          class="quiet clip past"
          title="Put it in the form again"
          @click="fill(entry)"
        >
          {{ entryText(entry) }}
        </button>
      </div>
    </template>
  </form>
</template>

<style scoped>
.field {
  grid-template-columns: minmax(0, 1fr) minmax(0, 1.3fr);
}
.past {
  display: block;
  width: 100%;
  height: 22px;
  text-align: left;
}
</style>
