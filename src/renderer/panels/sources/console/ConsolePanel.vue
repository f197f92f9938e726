<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { recentBytes, sendBytes } from '@shared/api/sources'
import { LINE_ENDINGS as ENDINGS } from '@shared/model/line-ending'
import { encodeUtf8, parseHex } from '@shared/util/bytes'
import { call } from '../../../host/workbench'
import { deviceOf } from '../../../state/session'
import { useQuery } from '../../../state/use-query'
import { consoleLines } from './console-lines'
import { useSendHistory } from './send-history'

const props = defineProps<{ source: SourceSummary }>()

const hex = ref(false)
const held = ref(false)
const ending = ref<keyof typeof ENDINGS>(deviceOf(props.source.device)?.noLineEnding ? 'No ending' : 'LF')
const draft = ref('')
const history = useSendHistory(draft)
const output = useTemplateRef('output')
const { result, refresh } = useQuery(
  () => held.value || props.source.bytesReceived,
  () => call(recentBytes, { sourceId: props.source.id }),
  200,
)
const lines = computed(() => consoleLines(result.value ?? [], hex.value))
watch(lines, () => output.value?.scrollTo(0, output.value.scrollHeight), { flush: 'post' })

async function send(): Promise<void> {
  const text = draft.value
  await call(sendBytes, {
    sourceId: props.source.id,
    bytes: hex.value ? parseHex(text) : encodeUtf8(text + ENDINGS[ending.value]),
  })
  history.remember(text)
  if (draft.value === text) draft.value = ''
  refresh()
}
</script>

<template>
  <div class="console">
    <div ref="output" class="output mono" role="log" aria-live="off" aria-label="Console output" tabindex="0">
      <div v-for="(line, at) in lines" :key="at" :class="{ sent: line.sent }">
        {{ line.sent ? '→ ' : '  ' }}{{ line.text }}
      </div>
    </div>
    <form class="row" @submit.prevent="send">
      <input
        v-model="draft"
        class="grow mono"
        aria-label="Text to send"
        :placeholder="hex ? 'Hex, such as 0a ff' : 'Text to send; ↑ recalls'"
        spellcheck="false"
        @keydown.up.prevent="history.step(1)"
        @keydown.down.prevent="history.step(-1)"
      />
      <select v-model="ending" aria-label="Line ending" :disabled="hex">
        <option v-for="(_, name) in ENDINGS" :key="name">{{ name }}</option>
      </select>
      <button :disabled="source.link?.state !== 'open'">Send</button>
      <button type="button" :aria-pressed="hex" @click="hex = !hex">Hex</button>
      <button type="button" :aria-pressed="held" title="Keep the output still" @click="held = !held">Hold</button>
    </form>
  </div>
</template>

<style scoped>
.console {
  display: flex;
  flex-direction: column;
  height: 100%;
}
.output {
  flex: 1;
  padding: 4px 8px;
  overflow: auto;
  outline-offset: -2px;
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
.sent {
  color: var(--accent);
}
form {
  padding: 4px 8px;
}
</style>
