<script setup lang="ts">
import { useId } from 'vue'
import { ports } from '../state/session'

defineProps<{ label: string; optional?: boolean }>()
const path = defineModel<string>({ required: true })
const listId = useId()
</script>

<template>
  <div class="field">
    <label :for="`${listId}-input`">{{ label }}</label>
    <input
      :id="`${listId}-input`"
      v-model.trim="path"
      :list="listId"
      placeholder="Pick one, or type a path"
      :required="!optional"
      spellcheck="false"
    />
    <datalist :id="listId">
      <option v-for="port in ports" :key="port.path" :value="port.path">
        {{ [port.description, port.usbId, port.serialNumber].filter(Boolean).join(' · ') }}
      </option>
    </datalist>
  </div>
</template>
