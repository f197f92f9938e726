<script setup lang="ts">
import { ArrowLeftRight, FileCode, X } from '@lucide/vue'
import { computed, reactive } from 'vue'
import { moduleState } from '@shared/protocols/bgapi/module-state'
import { crossedState, SWAPPED_WIRES } from '@shared/protocols/bgapi/wires'
import { API_FLAG } from '@shared/util/window-words'
import IconButton from '../../components/IconButton.vue'
import { selectedSource, session, sessionId, sources, stateOf } from '../../state/session'
import { configure, pickApiFiles, settingsOf } from './module-settings'

const hidden = reactive(new Set<string>())
const modules = computed(() =>
  [selectedSource.value ?? [], sources.value].flat().filter(({ device }) => device === 'bgapi'),
)
const crossed = computed(() => modules.value.find((source) => stateOf(source, crossedState)))
const silabs = computed(
  () => modules.value.find((source) => stateOf(source, moduleState)?.generation === 'silabs') ?? modules.value.at(0),
)
const advice = computed(() =>
  (session.value?.warnings ?? [])
    .flatMap((warning) => (warning.includes(API_FLAG) ? warning.replace(API_FLAG, '') : []))
    .join(' '),
)
const adviceKey = computed(() => `${sessionId.value} ${advice.value}`)
</script>

<template>
  <div v-if="crossed" class="notice warning full-width row" role="status" aria-label="Swapped wires">
    <span class="grow">{{ SWAPPED_WIRES }}</span>
    <button class="primary" @click="configure(crossed, { swapped: !settingsOf(crossed).swapped })">
      <ArrowLeftRight />Swap the wires
    </button>
  </div>
  <div
    v-if="silabs && advice && !hidden.has(adviceKey)"
    class="notice full-width row"
    :class="{ warning: settingsOf(silabs).api?.length }"
    role="status"
    aria-label="API file"
  >
    <span class="grow">{{ advice }}</span>
    <button class="primary" @click="pickApiFiles(silabs)"><FileCode />Load .xapi…</button>
    <IconButton class="quiet" :icon="X" label="Hide the note on the API file" @click="hidden.add(adviceKey)" />
  </div>
</template>

<style scoped>
button {
  flex: none;
}
</style>
