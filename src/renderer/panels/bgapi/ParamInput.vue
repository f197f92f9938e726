<script setup lang="ts">
import { computed, useId } from 'vue'
import { readTyped } from '@shared/protocols/bgapi/compose'
import type { ParamSpec } from '@shared/protocols/bgapi/messages'
import { isHex } from '@shared/protocols/bgapi/types'
import { meaningOf, uuidFromWire, uuidText } from '@shared/protocols/bgapi/value-text'
import { messageOf } from '@shared/util/errors'
import { plural } from '@shared/util/format'

const props = defineProps<{ param: ParamSpec }>()
const text = defineModel<string>({ required: true })
const id = useId()
const HEX = 'hex, in wire order'
const PLACEHOLDERS: Record<string, string | undefined> = {
  address: 'c0:ff:ee:00:00:05',
  bytes: HEX,
  longBytes: HEX,
  fixed: HEX,
}

const choices = computed(() => {
  const { names, open, flags = {} } = props.param
  if (!names || open) return null
  const values = [0, ...Object.keys(flags)].flatMap((bit) =>
    Object.keys(names).map((value) => Number(bit) + Number(value)),
  )
  return values.map((value) => ({ value: String(value), label: meaningOf(props.param, value) }))
})

function meaning(value: number | string): string | null {
  const { param } = props
  if (typeof value === 'number') return meaningOf(param, value)
  if (param.type === 'uuid') return uuidText(uuidFromWire(value))
  return isHex(param.wire) ? plural(value.length / 2, 'byte') : null
}

const note = computed(() => {
  try {
    return { text: meaning(readTyped(props.param, text.value)), bad: false }
  } catch (error) {
    return { text: messageOf(error), bad: true }
  }
})
</script>

<template>
  <div class="field">
    <label :for="id" class="clip" :title="param.name">{{ param.name }}</label>
    <select v-if="choices" :id="id" v-model="text">
      <option v-for="{ value, label } in choices" :key="value" :value="value">{{ label }}</option>
    </select>
    <input
      v-else
      :id="id"
      v-model="text"
      :aria-invalid="note.bad"
      :aria-describedby="`${id}-note`"
      :placeholder="PLACEHOLDERS[param.wire]"
      maxlength="6200"
      spellcheck="false"
    />
    <small v-if="!choices && note.text" :id="`${id}-note`" :class="{ danger: note.bad }">{{ note.text }}</small>
  </div>
</template>
