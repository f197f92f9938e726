<script setup lang="ts">
import { inspectEvent } from '@shared/api/traffic'
import ByteView from '../../components/ByteView.vue'
import { call } from '../../host/workbench'
import { useQuery } from '../../state/use-query'

const props = defineProps<{ index: number }>()
defineEmits<{ close: [] }>()
const detail = useQuery(
  () => ({ index: props.index }),
  (request) => call(inspectEvent, request),
).result
</script>

<template>
  <section class="detail stack tight" aria-label="Event">
    <div class="row">
      <strong class="clip grow">{{ detail?.event.name }}</strong>
      <button class="quiet" aria-label="Close the event" @click="$emit('close')">✕</button>
    </div>
    <template v-if="detail">
      <p v-if="detail.parts.length === 0 || detail.event.severity">{{ detail.event.summary }}</p>
      <ByteView v-if="detail.event.bytes" :bytes="detail.event.bytes" :parts="detail.parts" />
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
</style>
