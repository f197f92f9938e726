<script setup lang="ts">
import { computed, reactive, ref } from 'vue'
import { askGauge, commands, type GaugeQuery, stopAsking } from '@shared/api/pressure/commands'
import ChoiceField from '../../../components/ChoiceField.vue'
import ModalDialog from '../../../components/ModalDialog.vue'
import NumberField from '../../../components/NumberField.vue'
import { call, useTopic } from '../../../host/workbench'
import { channels, sources } from '../../../state/session'
import CommandFields from '../CommandFields.vue'
import { isConnected } from '../pressure-state'

const state = useTopic(commands)
const connected = computed(() => sources.value.filter(isConnected))
const asked = computed(() => sources.value.find(({ id }) => id === state.value.asking))
const open = ref(false)
const sourceId = ref('')
const query = reactive<GaugeQuery>({ text: '', ending: 'LF', seconds: 0.5 })

function show(): void {
  const silent = connected.value.findLast(({ id }) => channels.value.every((channel) => channel.sourceId !== id))
  sourceId.value = (silent ?? connected.value[connected.value.length - 1]).id
  Object.assign(query, state.value.query)
  open.value = true
}

async function start(): Promise<void> {
  await call(askGauge, { sourceId: sourceId.value, query: { ...query } })
  open.value = false
}
</script>

<template>
  <div v-if="asked && state.query" class="row">
    <small class="grow clip" role="status">
      Sending {{ state.query.text }} every {{ state.query.seconds }} s to {{ asked.label }}
    </small>
    <button type="button" @click="call(stopAsking, {})">Stop asking</button>
  </div>
  <div v-else-if="connected.length > 0" class="row">
    <small class="grow">Does the gauge send only when it is asked?</small>
    <button type="button" @click="show">Ask the gauge…</button>
  </div>
  <Teleport to="body">
    <ModalDialog v-if="open" title="Ask the gauge" @close="open = false" @submit="start">
      <p class="muted">The command is sent again and again, and goes into recordings. The answers become a channel.</p>
      <ChoiceField
        v-model="sourceId"
        label="Gauge on"
        :choices="connected.map(({ id, label }) => ({ value: id, label }))"
      />
      <CommandFields v-model:text="query.text" v-model:ending="query.ending" label="Command" placeholder="P?" />
      <NumberField
        label="Every"
        unit="s"
        :min="0.1"
        :max="5"
        :model-value="query.seconds"
        @update:model-value="query.seconds = $event ?? query.seconds"
      />
      <template #actions><button class="primary" :disabled="query.text === ''">Start asking</button></template>
    </ModalDialog>
  </Teleport>
</template>
