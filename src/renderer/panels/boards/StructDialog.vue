<script lang="ts">
import { ref } from 'vue'

// Outlives the dialog, so that a struct can be taken again with other choices.
const source = ref('')
</script>

<script setup lang="ts">
import { computed, reactive } from 'vue'
import { fitStruct, type FittedStruct } from '@shared/analysis/boards/c-struct/fit-struct'
import { parseStructs } from '@shared/analysis/boards/c-struct/parse'
import { type ArrayUse, structFields } from '@shared/analysis/boards/c-struct/struct-fields'
import type { BoardDescription } from '@shared/protocols/board/description'
import { messageOf } from '@shared/util/errors'
import ChoiceField from '../../components/ChoiceField.vue'
import ModalDialog from '../../components/ModalDialog.vue'

/** `base` is the description that the struct goes into, as JSON. */
const props = defineProps<{ base: string }>()
const emit = defineEmits<{ take: [fitted: FittedStruct, notes: readonly string[]]; close: [] }>()
const EXAMPLE =
  'typedef struct __attribute__((packed)) {\n  uint8_t sequence;\n  int16_t ecg[4];\n  float temperature;\n} packet_t;'
const USES: { value: ArrayUse; label: string }[] = [
  { value: 'samples', label: 'samples of one signal' },
  { value: 'channels', label: 'separate channels' },
  { value: 'skip', label: 'nothing to read' },
  { value: 'i24-big', label: '24-bit numbers, high byte first' },
  { value: 'i24-little', label: '24-bit numbers, low byte first' },
]
const packed = ref(false)
const arrays = reactive<Record<string, ArrayUse>>({})
const chosen = ref<string | null>(null)

const reading = computed(() => {
  if (source.value.trim() === '') return null
  let names: string[] = []
  try {
    const structs = parseStructs(source.value)
    names = structs.map(({ name }) => name).filter(Boolean)
    const struct = structs.find(({ name }) => name === chosen.value) ?? structs[structs.length - 1]
    const base = JSON.parse(props.base) as BoardDescription
    const fields = structFields(struct, { packed: packed.value, arrays })
    const fitted = fitStruct(base, fields)
    const fitsPacked = !fitted.fits && fitStruct(base, structFields(struct, { packed: true, arrays })).fits
    return { names, name: struct.name, fields, fitted, fitsPacked }
  } catch (error) {
    return { names, fault: messageOf(error) }
  }
})

function take(): void {
  if (reading.value?.fitted) emit('take', reading.value.fitted, reading.value.fields.notes)
}
</script>

<template>
  <ModalDialog title="Paste a C struct" wide @close="emit('close')" @submit="take">
    <div class="halves">
      <textarea
        v-model="source"
        class="mono"
        rows="18"
        aria-label="C source"
        spellcheck="false"
        :placeholder="EXAMPLE"
      />
      <div class="stack options">
        <p class="muted">
          Paste it with the typedefs and #defines that it uses. Its members take the place of the values; the frame's
          sync, length, counter and check stay.
        </p>
        <label class="check"
          ><input v-model="packed" type="checkbox" /> It has no padding, as on an 8-bit Arduino</label
        >
        <ChoiceField
          v-if="reading && reading.names.length > 1"
          label="The struct that is sent"
          :choices="reading.names.map((value) => ({ value, label: value }))"
          :model-value="reading.name ?? null"
          @update:model-value="chosen = $event"
        />
        <p v-if="reading?.fault" class="notice danger" role="alert">{{ reading.fault }}</p>
        <template v-else-if="reading?.fitted">
          <ChoiceField
            v-for="{ name, use, holdsTriples } in reading.fields.arrays"
            :key="name"
            :label="`${name} holds`"
            :choices="holdsTriples ? USES : USES.slice(0, 3)"
            :model-value="use"
            @update:model-value="arrays[name] = $event"
          />
          <p class="notice" :class="reading.fitted.fits ? 'good' : 'warning'" role="status">
            {{ reading.fitted.note }} {{ reading.fitsPacked ? 'Without its padding it would fit.' : '' }}
          </p>
          <small v-for="note in reading.fields.notes" :key="note">{{ note }}</small>
        </template>
      </div>
    </div>
    <template #actions><button class="primary" :disabled="!reading?.fitted">Take these fields</button></template>
  </ModalDialog>
</template>

<style scoped>
.halves {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 14px;
}
.options {
  max-height: 60vh;
  padding: 2px;
  overflow-y: auto;
}
</style>
