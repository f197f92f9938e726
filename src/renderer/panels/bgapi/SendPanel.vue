<script setup lang="ts">
import { computed, ref, useId, useTemplateRef } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { sendBytes } from '@shared/api/sources'
import { withPrefix } from '@shared/protocols/bgapi/codec'
import { compose, type Composed } from '@shared/protocols/bgapi/compose'
import { bluegigaTable, specNamed } from '@shared/protocols/bgapi/messages'
import { moduleState } from '@shared/protocols/bgapi/module-state'
import { parseHex, toHex } from '@shared/util/bytes'
import { messageOf } from '@shared/util/errors'
import { call } from '../../host/workbench'
import { stateOf } from '../../state/session'
import SendReply from '../traffic/SendReply.vue'
import { choose, entryText, fill, form, history, RAW, remember } from './command-form'
import ParamInput from './ParamInput.vue'

const props = defineProps<{ source: SourceSummary }>()
const id = useId()
const GROUPS = [...new Set(bluegigaTable().all.map(({ className }) => className))].map((title) => ({
  title,
  names: bluegigaTable().all.flatMap((spec) =>
    spec.kind === 'command' && spec.className === title ? [spec.name] : [],
  ),
}))

const spec = computed(() => specNamed('command', form.name))
const chosenPrefix = ref<boolean | null>(null)
const prefixed = computed({
  get: () =>
    chosenPrefix.value ?? stateOf(props.source, moduleState)?.packetMode ?? props.source.settings.packetMode === 'on',
  set: (on) => (chosenPrefix.value = on),
})

const composed = computed<Composed>(() => {
  try {
    if (!spec.value) return { frame: parseHex(form.draft.hex), faults: [] }
    const result = compose(spec.value, form.draft)
    return 'frame' in result && prefixed.value ? { ...result, frame: withPrefix(result.frame) } : result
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
    <select aria-label="Command" :value="form.name" @change="choose(($event.target as HTMLSelectElement).value)">
      <option :value="RAW">Raw hex</option>
      <optgroup v-for="{ title, names } in GROUPS" :key="title" :label="title">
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
      <label class="check"><input v-model="prefixed" type="checkbox" />Length prefix (packet mode)</label>
    </template>
    <template v-else>
      <label :for="id">Bytes to send, exactly as typed</label>
      <input
        :id="id"
        v-model="form.draft.hex"
        class="mono"
        placeholder="00 00 00 01"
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
    <template v-if="history.length > 0">
      <h3>History</h3>
      <div role="group" aria-label="History">
        <button
          v-for="entry in history"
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
.past {
  display: block;
  width: 100%;
  height: 22px;
  text-align: left;
}
</style>
