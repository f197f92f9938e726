<script setup lang="ts">
import { ClipboardPaste, Code, FolderOpen, Redo2, Save, Undo2 } from '@lucide/vue'
import { computed, ref } from 'vue'
import { readRegisterFile } from '@shared/api/ads1292r'
import { type Part, PARTS } from '@shared/protocols/ads1292r/registers/description'
import {
  adaptedTo,
  PRESET_IDS,
  type PresetId,
  PRESETS,
  presetValues,
} from '@shared/protocols/ads1292r/registers/presets'
import { registerFileText, type RegisterSource } from '@shared/protocols/ads1292r/registers/register-file'
import { differences, partOf } from '@shared/protocols/ads1292r/registers/values'
import ChoiceField from '../../../components/ChoiceField.vue'
import IconButton from '../../../components/IconButton.vue'
import { saveAs } from '../../../host/download'
import { bridge, call } from '../../../host/workbench'
import { sourceTitle } from '../../../state/session'
import CodeDialog from './CodeDialog.vue'
import { board, draft, edit, load, redo, undo, values } from './draft'
import PasteDialog from './PasteDialog.vue'
import { candidates, chooseTarget, target } from './target'

const dialog = ref<'paste' | 'code' | null>(null)
const part = computed(() => partOf(values.value))
const targets = computed(() => [
  { value: null, label: 'no device' },
  ...candidates.value.map((source) => ({
    value: source.id,
    label: candidates.value.some((other) => other !== source && other.device === source.device)
      ? source.label
      : sourceTitle(source),
  })),
])
const parts = computed(() => [
  ...(part.value ? [] : [{ value: null, label: 'not known' }]),
  ...PARTS.map((value) => ({ value, label: value })),
])

const PRESET_CHOICES = [
  { value: 'reset' as const, label: 'Reset values' },
  ...PRESET_IDS.map((id) => ({ value: id, label: PRESETS[id].title })),
]
const preset = computed(
  () =>
    PRESET_CHOICES.find(({ value }) => differences(presetValues(value, part.value), values.value).length === 0)
      ?.value ?? null,
)
// A WiER cannot take every preset, and the list must then go back to what it holds.
const presetsTried = ref(0)

function choosePreset(id: PresetId | 'reset' | null): void {
  if (id) load(presetValues(id, part.value))
  if (preset.value !== id) presetsTried.value++
}

const choosePart = (chosen: Part | null): void => void (chosen && edit(adaptedTo(chosen, values.value)))

function take(source: RegisterSource): void {
  load(source.values)
  Object.assign(board, source.board)
  dialog.value = null
}

async function open(): Promise<void> {
  const [path] = await bridge.pickFiles()
  if (path !== undefined) take(await call(readRegisterFile, { path }))
}
</script>

<template>
  <div class="row wrap">
    <h1>Registers</h1>
    <ChoiceField
      class="target"
      label="On"
      :choices="targets"
      :model-value="target?.id ?? null"
      @update:model-value="chooseTarget"
    />
    <ChoiceField
      label="Part"
      :choices="parts"
      :disabled="target !== undefined"
      :model-value="part"
      @update:model-value="choosePart"
    />
    <ChoiceField
      :key="presetsTried"
      class="preset"
      label="Preset"
      :choices="preset ? PRESET_CHOICES : [{ value: null, label: 'none' }, ...PRESET_CHOICES]"
      :model-value="preset"
      @update:model-value="choosePreset"
    />
    <span class="grow" />
    <IconButton :icon="Undo2" label="Undo" title="Undo (Ctrl+Z)" :disabled="draft.past.length === 0" @click="undo" />
    <IconButton
      :icon="Redo2"
      label="Redo"
      title="Redo (Ctrl+Shift+Z)"
      :disabled="draft.future.length === 0"
      @click="redo"
    />
    <button @click="open"><FolderOpen />Load…</button>
    <button @click="dialog = 'paste'"><ClipboardPaste />Paste…</button>
    <button @click="saveAs('registers.json', registerFileText(values, board))"><Save />Save…</button>
    <button title="Export as C or as SPI bytes" @click="dialog = 'code'"><Code />Code…</button>
    <PasteDialog v-if="dialog === 'paste'" @take="take" @close="dialog = null" />
    <CodeDialog v-if="dialog === 'code'" @close="dialog = null" />
  </div>
</template>

<style scoped>
h1 {
  margin-right: 8px;
}
.target :deep(select) {
  max-width: 170px;
}
.preset :deep(select) {
  max-width: 130px;
}
</style>
