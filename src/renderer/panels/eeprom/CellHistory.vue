<script setup lang="ts">
import { type CellAccess, fetchHistory, MAX_HISTORY_ROWS } from '@shared/api/eeprom'
import { hexAddress, hexByte } from '@shared/protocols/eeprom/chips'
import { call } from '../../host/workbench'
import { useQuery } from '../../state/use-query'
import { showTraffic } from '../traffic/traffic-state'
import { memory, timeOf } from './memory-state'

const props = defineProps<{ sourceId: string; address: number; step: number }>()
const { result: rows } = useQuery(
  () => ({ ...props, chip: memory.chip }),
  (request) => call(fetchHistory, request),
)

const titleOf = ({ step, time }: CellAccess): string => `Show the map after operation ${step} ${timeOf(time)}`
</script>

<template>
  <section class="stack tight" aria-label="History of the cell">
    <div class="row">
      <h3 class="grow">
        History of <span class="address">0x{{ hexAddress(address) }}</span>
      </h3>
      <button v-if="rows?.length" class="quiet" @click="showTraffic(`address:0x${hexAddress(address)}`, rows[0].event)">
        Traffic
      </button>
    </div>
    <p v-if="rows?.length === 0" class="muted">Not seen so far.</p>
    <button v-for="row in rows" :key="row.step" class="quiet row" :title="titleOf(row)" @click="memory.step = row.step">
      <small class="when">{{ timeOf(row.time) || `#${row.step}` }}</small>
      <span class="grow" :class="{ danger: row.contradicts }">{{ row.contradicts ? '⚠ ' : '' }}{{ row.op }}</span>
      <component :is="row.changed ? 'strong' : 'span'">{{ hexByte(row.value) }}</component>
    </button>
    <small v-if="rows?.some((row) => row.contradicts)" class="danger">⚠ Contradicts the last write.</small>
    <small v-if="rows?.length === MAX_HISTORY_ROWS">Older ones are in the traffic.</small>
  </section>
</template>

<style scoped>
button.row {
  height: 20px;
  text-align: left;
}
.when {
  min-width: 58px;
}
.address {
  text-transform: none;
}
</style>
