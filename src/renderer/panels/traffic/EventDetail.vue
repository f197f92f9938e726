<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue'
import { inspectEvent, type TrafficRow } from '@shared/api/traffic'
import type { EventFields } from '@shared/model/event'
import ByteView from '../../components/ByteView.vue'
import { call } from '../../host/workbench'
import { useQuery } from '../../state/use-query'
import { narrowTraffic } from './traffic-state'

const props = defineProps<{ index: number }>()
defineEmits<{ close: []; pick: [row: TrafficRow] }>()
const detail = useQuery(
  () => ({ index: props.index }),
  (request) => call(inspectEvent, request),
).result

const section = useTemplateRef('section')
watch(
  () => props.index,
  () => section.value?.scrollTo(0, 0),
)

const NARROWING_KEYS = ['name', 'class', 'handle', 'error', 'code'] as const
const terms = computed(() => {
  const event = detail.value?.event
  const fields: EventFields = event?.fields ?? {}
  return NARROWING_KEYS.flatMap((key) => {
    const value = key === 'name' ? event?.name : fields[key]
    return value === undefined || value === null ? [] : [`${key}:${value}`]
  })
})
</script>

<template>
  <section ref="section" class="detail stack tight" aria-label="Event">
    <div class="row">
      <strong class="clip grow">{{ detail?.event.name }}</strong>
      <button class="quiet" aria-label="Close the event" @click="$emit('close')">✕</button>
    </div>
    <template v-if="detail">
      <p v-if="detail.parts.length === 0 || detail.event.severity">{{ detail.event.summary }}</p>
      <ByteView v-if="detail.event.bytes" :bytes="detail.event.bytes" :parts="detail.parts" />
      <div v-if="detail.related.length > 0" role="group" aria-label="In the same exchange">
        <button
          v-for="row in detail.related"
          :key="row.index"
          class="quiet clip related"
          :title="row.summary"
          @click="$emit('pick', row)"
        >
          {{ row.index < index ? '↑' : '↓' }} {{ row.direction?.toUpperCase() ?? `⚠ ${row.name}` }}
          <span class="muted">{{ row.summary || row.name }}</span>
        </button>
      </div>
      <div class="row wrap" role="group" aria-label="Show only">
        <small>Show only</small>
        <button v-for="term in terms" :key="term" class="clip" @click="narrowTraffic(term)">{{ term }}</button>
      </div>
    </template>
  </section>
</template>

<style scoped>
.detail {
  flex: none;
  width: 40%;
  padding: 0 10px 8px;
  overflow-y: auto;
  border-left: 1px solid var(--border);
  font-size: 12px;
  overflow-wrap: anywhere;
}
button.clip {
  max-width: 100%;
  height: 22px;
}
.related {
  display: block;
  width: 100%;
  text-align: left;
}
</style>
