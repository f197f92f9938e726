<script setup lang="ts">
import { computed } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { configureSource } from '@shared/api/sources'
import SchemaForm from './SchemaForm.vue'
import { call } from '../host/workbench'
import { deviceOf } from '../state/session'

const props = defineProps<{ source: SourceSummary }>()
const fields = computed(() => deviceOf(props.source.device)?.fields ?? [])
</script>

<template>
  <SchemaForm
    :fields="fields"
    :values="source.settings"
    @change="call(configureSource, { sourceId: source.id, settings: $event })"
  />
</template>
