<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed, onUnmounted, ref, watch } from 'vue'
import { arrivalRate } from '@shared/analysis/boards/arrival-rate'
import type { FittedStruct } from '@shared/analysis/boards/c-struct/fit-struct'
import { proposeDescription } from '@shared/analysis/boards/propose'
import type { BoardDescription } from '@shared/protocols/board/description'
import { descriptionText } from '@shared/protocols/board/description-text'
import { messageOf } from '@shared/util/errors'
import TabBar from '../../components/TabBar.vue'
import { describedFile } from '../../state/open-file'
import { bench, deviceOf } from '../../state/session'
import BoardToolbar from './BoardToolbar.vue'
import * as editor from './draft'
import { description, draft, fault, findings, isEmpty, isTypedAhead, previewLayout, typeJson } from './draft'
import FieldList from './form/FieldList.vue'
import FrameSettings from './form/FrameSettings.vue'
import LinkSettings from './form/LinkSettings.vue'
import BytesPreview from './preview/BytesPreview.vue'
import StructDialog from './StructDialog.vue'
import { descriptionOf, targetPlace, targetSource } from './target'
import { useCapture } from './use-capture'

const TABS = [
  { id: 'fields', title: 'Fields' },
  { id: 'link', title: 'Link' },
  { id: 'json', title: 'JSON' },
]
const tab = ref(isTypedAhead.value ? 'json' : 'fields')
const bytes = useCapture()
const { capture } = bytes
const refusal = ref('')
/** What a pasted struct goes into, while its dialog is open. */
const structBase = ref<string | null>(null)
const rate = computed(() => previewLayout.value && capture.value && arrivalRate(previewLayout.value, capture.value))

// The editor opens on what the source is decoded with, unless that would lose something.
watch(
  () => JSON.stringify([targetSource.value?.id, targetPlace.value]),
  () => {
    const inUse = descriptionOf(targetSource.value)
    const isOther = inUse && descriptionText(inUse) !== descriptionText(description.value)
    if (isOther && !editor.hasEdits.value) editor.load(inUse, { name: '', savedAs: null })
  },
  { immediate: true },
)
watch(description, () => (refusal.value = ''))
// A board that is connected next is the one to describe.
watch(
  () => bench.value.connected,
  (now, before) => now > before && (describedFile.value = null),
)
onUnmounted(() => (describedFile.value = null))

/** The bytes say nothing of the title or the commands, so those stay. */
function proposal(): { description: BoardDescription; findings: readonly string[] } | null {
  if (!capture.value) return null
  const found = proposeDescription(capture.value)
  const { title, parity, start, stop, keepAlive } = description.value
  const { link, device } = targetSource.value ?? {}
  const onLine =
    !targetPlace.value &&
    link?.request.kind === 'serial' &&
    Number(link.request.options.baudRate ?? deviceOf(device)?.baudRate)
  const baudRate = onLine || description.value.baudRate
  return { ...found, description: { ...found.description, title, baudRate, parity, start, stop, keepAlive } }
}

async function propose(): Promise<void> {
  let found
  try {
    found = proposal()
  } catch (error) {
    refusal.value = messageOf(error)
  }
  if (!found) return
  await editor.askBeforeReplacing()
  editor.load(found.description, { name: draft.name, savedAs: null })
  findings.value = found.findings
}

function pasteStruct(): void {
  structBase.value = draft.current
  try {
    if (isEmpty.value) structBase.value = JSON.stringify(proposal()?.description ?? description.value)
  } catch {
    // The struct then stands alone.
  }
}

function takeStruct(fitted: FittedStruct, notes: readonly string[]): void {
  editor.change(fitted.description)
  findings.value = [fitted.note, ...notes]
  structBase.value = null
}
</script>

<template>
  <div class="page stack editor">
    <BoardToolbar />
    <div class="columns">
      <section class="card stack form" aria-label="Description">
        <div class="row">
          <button :class="{ primary: isEmpty }" :disabled="!capture?.bytes.length" @click="propose">
            Propose from the bytes
          </button>
          <button :disabled="isTypedAhead" @click="pasteStruct">Paste a C struct…</button>
          <span class="grow" />
          <TabBar v-model="tab" label="Part of the description" :tabs="TABS" />
        </div>
        <p v-if="refusal" class="notice warning" role="alert">{{ refusal }}</p>
        <textarea
          v-if="tab === 'json'"
          class="mono grow"
          aria-label="Description as JSON"
          spellcheck="false"
          wrap="off"
          :aria-invalid="fault !== null"
          :value="draft.typed ?? descriptionText(description)"
          @input="typeJson(($event.target as HTMLTextAreaElement).value)"
        />
        <div v-else-if="isTypedAhead" class="stack grow">
          <p class="muted">The JSON has a fault. Correct it there, or go back to the last text that could be read.</p>
          <div class="row"><button @click="draft.typed = null">Discard the faulty JSON</button></div>
        </div>
        <div v-else class="stack grow scrolled">
          <div v-if="findings.length > 0" class="notice row findings" role="status" aria-label="What was found">
            <ul class="grow">
              <li v-for="finding in findings" :key="finding">{{ finding }}</li>
            </ul>
            <button class="icon quiet" aria-label="Hide what was found" @click="findings = []"><X /></button>
          </div>
          <LinkSettings v-if="tab === 'link'" />
          <template v-else>
            <FrameSettings :arrival="rate" />
            <p v-if="isEmpty" class="muted">
              Let the editor propose the fields, paste the struct that the firmware sends, or add them in the order of
              their bytes.
            </p>
            <FieldList path="fields" of="field" />
          </template>
        </div>
        <p v-if="fault" class="notice danger" role="alert" aria-label="The description's fault">{{ fault.message }}</p>
      </section>
      <BytesPreview :state="bytes" />
    </div>
    <StructDialog v-if="structBase !== null" :base="structBase" @take="takeStruct" @close="structBase = null" />
  </div>
</template>

<style scoped>
.editor {
  height: 100%;
  padding: 10px 14px;
}
.columns {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / minmax(470px, 2fr) minmax(0, 3fr);
  gap: 10px;
  min-height: 0;
}
.form {
  padding: 8px 10px 10px;
}
.scrolled {
  min-height: 0;
  margin: -2px -8px -2px -2px;
  padding: 2px 8px 2px 2px;
  overflow-y: auto;
}
textarea {
  resize: none;
}
.findings {
  align-items: start;
  padding: 4px 2px 4px 8px;
  font-size: 12px;
}
ul {
  margin: 0;
  padding: 0;
  list-style: none;
}
</style>
