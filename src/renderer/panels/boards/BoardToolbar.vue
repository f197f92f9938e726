<script setup lang="ts">
import { Undo2, Upload } from '@lucide/vue'
import { computed, onMounted } from 'vue'
import { EMPTY_DESCRIPTION } from '@shared/analysis/boards/draft-layout'
import * as api from '@shared/api/boards'
import { settingsValues } from '@shared/api/sources'
import { descriptionText } from '@shared/protocols/board/description-text'
import { saveAs } from '../../host/download'
import { bridge, call, useTopic } from '../../host/workbench'
import { askFirst } from '../../state/question'
import { askBeforeReplacing, description, draft, fault, hasEdits, isEmpty, load, past, undo } from './draft'
import { canUse, descriptionOf, target, targetPlace, targetSource, useOnTarget } from './target'

const saved = useTopic(api.savedBoards)
const builtIn = useTopic(api.builtInBoards)
const isValid = computed(() => !isEmpty.value && !fault.value)
const name = computed(() => draft.name.trim())
const isStored = computed(() => saved.value.some((board) => board.name === draft.savedAs))
const isSaved = computed(() => isStored.value && name.value === draft.savedAs && !hasEdits.value)
onMounted(() => call(api.refreshBoards, {}))

const groups = computed(() => {
  const titled = ({ name, description }: api.SavedBoard) => ({
    label: description.title ?? name,
    description,
    savedAs: null,
  })
  const inUse = descriptionOf(targetSource.value)
  const fresh = [{ label: 'An empty description', description: EMPTY_DESCRIPTION, savedAs: null }]
  return [
    { title: 'New', items: inUse ? [...fresh, { label: 'The one in use', description: inUse, savedAs: null }] : fresh },
    {
      title: 'Saved',
      items: saved.value.map(({ name, description }) => ({ label: name, description, savedAs: name })),
    },
    { title: 'Templates', items: builtIn.value.templates.map(titled) },
    { title: 'Shipped boards', items: builtIn.value.shipped.map(titled) },
  ]
})

async function start({ target }: Event): Promise<void> {
  const list = target as HTMLSelectElement
  const [group, index] = list.value.split(' ').map(Number)
  const { description, savedAs } = groups.value[group].items[index]
  list.value = ''
  await askBeforeReplacing()
  load(description, { name: savedAs ?? '', savedAs })
}

async function importFile(): Promise<void> {
  const [path] = await bridge.pickFiles()
  if (path === undefined) return
  const { name, description } = await call(api.importBoard, { path })
  await askBeforeReplacing()
  load(description, { name, savedAs: null })
}

async function save(): Promise<void> {
  const board = { name: name.value, description: settingsValues.parse(description.value) }
  const base = draft.current
  if ((await call(api.saveBoard, { ...board, replace: board.name === draft.savedAs })) === 'taken') {
    await askFirst({
      title: `Replace ${board.name}?`,
      text: 'Another description is saved under that name.',
      action: 'Replace it',
    })
    await call(api.saveBoard, { ...board, replace: true })
  }
  Object.assign(draft, { savedAs: board.name, base })
}

async function remove(name: string): Promise<void> {
  await askFirst({ title: `Delete ${name}?`, text: 'Recordings keep their own copy of it.', action: 'Delete it' })
  await call(api.deleteBoard, { name })
  // What is in the editor is now the only copy.
  Object.assign(draft, { savedAs: null, base: '' })
}
</script>

<template>
  <div class="row wrap">
    <h1>Board editor</h1>
    <select aria-label="Start from" @change="start">
      <option value="" selected hidden>Start from…</option>
      <template v-for="({ title, items }, group) in groups" :key="title">
        <optgroup v-if="items.length > 0" :label="title">
          <option v-for="({ label }, index) in items" :key="index" :value="`${group} ${index}`">{{ label }}</option>
        </optgroup>
      </template>
    </select>
    <button @click="importFile"><Upload />Import…</button>
    <button :disabled="past.length === 0" @click="undo"><Undo2 />Undo</button>
    <span class="grow" />
    <small v-if="!isEmpty" role="status">{{ isSaved ? 'Saved' : 'Not saved' }}</small>
    <input
      v-model="draft.name"
      aria-label="Board name"
      placeholder="Board name"
      maxlength="60"
      spellcheck="false"
      @keydown.enter="isValid && name !== '' && !isSaved && save()"
    />
    <button
      :disabled="!isValid || name === '' || isSaved"
      :title="name === '' ? 'Give it a name first' : undefined"
      @click="save"
    >
      Save
    </button>
    <button :disabled="!isStored" @click="remove(draft.savedAs ?? '')">Delete</button>
    <button :disabled="!isValid" @click="saveAs(`${name || 'board'}.json`, descriptionText(description))">
      Export JSON…
    </button>
    <button
      class="primary"
      :disabled="!isValid || !canUse"
      :title="
        targetPlace
          ? 'Plot this handle with this description'
          : target?.path
            ? 'Read the whole file with this description'
            : 'Decode the source with this description'
      "
      @click="useOnTarget(description)"
    >
      Use
    </button>
  </div>
</template>

<style scoped>
h1 {
  margin-right: 8px;
}
select {
  width: 110px;
}
input {
  width: 150px;
}
</style>
