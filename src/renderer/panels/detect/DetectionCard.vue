<script setup lang="ts">
import { computed } from 'vue'
import type { Detection, DetectProgress, DeviceMatch } from '@shared/api/detect'
import { formatBytes } from '@shared/util/format'
import BytesPreview from './BytesPreview.vue'

const props = defineProps<{
  listening: boolean
  progress: DetectProgress | null
  found: Detection | null
  failure: string
  /** The device that the form has, as `DeviceMatch.name`. */
  chosenName: string
  chosenBaudRate: number | null
}>()
const emit = defineEmits<{ use: [DeviceMatch]; useBaudRate: []; describe: []; again: [] }>()

const HEADINGS = {
  frames: 'Unknown frames',
  words: 'Text, but no lines of numbers',
  unknown: 'Nothing fits',
  silent: 'Nothing heard',
  found: '',
}
const heading = computed(() => {
  const { found, failure } = props
  if (!found) return failure ? 'Cannot listen' : 'Stopped listening'
  return found.match ? `${found.certain ? 'Found' : 'Probably'}: ${found.match.title}` : HEADINGS[found.outcome]
})
const offered = computed(() =>
  [props.found?.match ?? [], props.found?.alternatives ?? []].flat().filter(({ name }) => name !== props.chosenName),
)
const otherBaudRate = computed(() => {
  const { baudRate = null, anyBaudRate } = props.found ?? {}
  return anyBaudRate || baudRate === props.chosenBaudRate ? null : baudRate
})
const describable = computed(() => props.found?.outcome === 'frames' || props.found?.outcome === 'unknown')
const tone = computed(() => (props.listening ? '' : props.found?.certain ? 'good' : 'warning'))
</script>

<template>
  <section class="notice stack detection" :class="tone" aria-label="What the port sends">
    <template v-if="listening">
      <div class="row">
        <strong class="grow">Listening{{ progress ? ` at ${progress.baudRate} baud` : '' }}…</strong>
        <small>{{ formatBytes(progress?.bytes ?? 0) }} heard</small>
      </div>
      <progress :value="progress?.share ?? 0" aria-label="Listening" />
      <small>Up to 10 s, and nothing is sent. You can also connect now.</small>
    </template>
    <template v-else>
      <div class="row">
        <strong class="grow" role="status">{{ heading }}</strong>
        <button type="button" @click="emit('again')">Listen again</button>
      </div>
      <p v-if="found || failure">{{ found?.reason ?? failure }}</p>
      <BytesPreview v-if="found" :preview="found.preview" />
      <div v-if="offered.length > 0 || otherBaudRate || describable" class="row wrap">
        <button v-if="describable" type="button" :class="{ primary: found?.frameLength }" @click="emit('describe')">
          Describe the frames
        </button>
        <button v-for="match in offered" :key="match.name" type="button" @click="emit('use', match)">
          Use {{ match.title }}
        </button>
        <button v-if="otherBaudRate" type="button" @click="emit('useBaudRate')">Use {{ otherBaudRate }} baud</button>
      </div>
    </template>
  </section>
</template>

<style scoped>
.detection {
  gap: 6px;
  padding-block: 8px;
}
progress {
  width: 100%;
}
</style>
