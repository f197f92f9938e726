<script setup lang="ts">
import { computed } from 'vue'
import type { WierCounts } from '@shared/protocols/bgapi/counts'

const props = defineProps<{ counts: WierCounts }>()

const rows = computed(() => {
  const { side, packets, missing, refused } = props.counts
  const all = (count: number): string => count.toLocaleString('en-US')
  const lost = (count: number): string =>
    count === 0 ? 'none' : `${all(count)} (${((100 * count) / (packets + missing)).toFixed(1)} %)`
  return side === 'sent'
    ? {
        'Lost before the module': lost(missing),
        'Refused by it': lost(refused),
        'Left to the radio': all(packets - refused),
      }
    : { Received: all(packets), Lost: lost(missing) }
})
</script>

<template>
  <h3>WiER packets{{ counts.suffix && ` (ecg${counts.suffix})` }}</h3>
  <dl class="facts">
    <template v-for="(value, label) in rows" :key="label">
      <dt>{{ label }}</dt>
      <dd>{{ value }}</dd>
    </template>
  </dl>
  <small v-if="counts.side === 'sent'">Whatever else the collector misses was lost on the air.</small>
  <small v-else>A tap on the sensor’s own line tells whether they were lost before its radio.</small>
</template>

<style scoped>
dl.facts {
  grid-template-columns: auto 1fr;
}
dd {
  text-align: right;
}
</style>
