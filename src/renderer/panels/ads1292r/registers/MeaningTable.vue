<script setup lang="ts">
import { computed } from 'vue'
import { meaningOfSettings, meaningRows } from '@shared/protocols/ads1292r/registers/meaning'
import type { RegisterValues } from '@shared/protocols/ads1292r/registers/values'

const props = defineProps<{ values: RegisterValues; externalVolts: number | null }>()
const rows = computed(() => meaningRows(meaningOfSettings(props.values, props.externalVolts)))
</script>

<template>
  <table aria-label="What the settings mean">
    <tbody>
      <tr v-for="[label, ...cells] in rows" :key="label">
        <th scope="row">{{ label }}</th>
        <td v-for="(cell, at) in cells" :key="at" :colspan="2 / cells.length">{{ cell }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
th,
td {
  padding: 3px 6px 3px 0;
}
th {
  white-space: nowrap;
}
</style>
