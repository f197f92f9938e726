<script setup lang="ts">
import { computed } from 'vue'
import { REGISTERS } from '@shared/protocols/ads1292r/registers/description'
import { bitRange, fieldOf, hex, optionsOf, withFields } from '@shared/protocols/ads1292r/registers/values'
import { REACHABLE } from '@shared/protocols/wier/registers'
import ChoiceField from '../../../components/ChoiceField.vue'
import { edit, selected, values } from './draft'
import { wierConfig } from './target'

const register = computed(() => REGISTERS[selected.value])
const fields = computed(() =>
  register.value.fields.map(({ name, title, mask }) => {
    const code = fieldOf(values.value, name)
    const options = optionsOf(values.value, name)
    const codes = (wierConfig.value ? REACHABLE[name] : [...options.keys()].filter((at) => options[at])) ?? []
    const guard = mask & register.value.readOnly ? 'read-only' : codes.length === 0 ? 'set by the firmware' : null
    const choices = [...new Set([...codes, code])].map((value) => ({
      value,
      label: options[value] ?? `reserved (${value})`,
    }))
    return { name, title, code, choices, guard, bits: bitRange(mask) }
  }),
)
</script>

<template>
  <section class="card stack" aria-label="Fields">
    <div class="row">
      <h2 class="grow">{{ register.name }} = {{ hex(values[selected]) }}</h2>
      <small
        >address {{ hex(selected) }}<template v-if="selected > 0">, reset {{ hex(register.reset) }}</template></small
      >
    </div>
    <ChoiceField
      v-for="{ name, title, code, choices, guard, bits } in fields"
      :key="name"
      :label="title"
      :hint="`${name} [${bits}]${guard ? `, ${guard}` : ''}`"
      :choices="choices"
      :disabled="guard !== null"
      :model-value="code"
      @update:model-value="edit(withFields(values, { [name]: $event }))"
    />
  </section>
</template>

<style scoped>
/* The datasheet's name goes under the plain one, beside the list. */
.field {
  grid-template-columns: minmax(0, 5fr) minmax(0, 4fr);
  row-gap: 0;
  line-height: 1.2;
}
.field :deep(select) {
  grid-area: 1 / 2 / 3;
}
.field :deep(small) {
  grid-column: 1;
  font-size: 11px;
}
</style>
