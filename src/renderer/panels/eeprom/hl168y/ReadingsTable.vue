<script setup lang="ts">
import { computed } from 'vue'
import type { FaultySlot, StoredSlot } from '@shared/api/eeprom'
import { hexAddress } from '@shared/protocols/eeprom/chips'
import { clockTime, type Dated, formatDate } from '@shared/protocols/hl168y/dates'
import { FIELD_OFFSETS, SLOT_BYTES, slotAddress } from '@shared/protocols/hl168y/slot'
import { memory, showCells } from '../memory-state'
import { dates } from './date-choices'

const props = defineProps<{ readings: readonly Dated<StoredSlot>[]; faulty: readonly FaultySlot[] }>()
const LISTED = 500
const ALL_OFFSETS = Array.from({ length: SLOT_BYTES }, (_, offset) => SLOT_BYTES - 1 - offset)
const { month, day, hour, minute, systolic, diastolic, pulse } = FIELD_OFFSETS

interface Link {
  readonly text: string | number
  readonly offsets: readonly number[]
}

const linksOf = ({ slot, reading, year }: Dated<StoredSlot>): Link[] => [
  { text: slot, offsets: ALL_OFFSETS },
  { text: formatDate(reading, year, dates.style), offsets: [...month, ...day] },
  { text: clockTime(reading), offsets: [...hour, ...minute] },
  { text: reading.systolic, offsets: systolic },
  { text: reading.diastolic, offsets: diastolic },
  { text: reading.pulse, offsets: pulse },
]

const rows = computed(() => props.readings.slice(-LISTED).reverse())
const faulty = computed<FaultySlot[]>(() => [
  ...props.faulty,
  ...props.readings
    .filter(({ timeMs }) => timeMs === null)
    .map(({ slot, year }) => ({ slot, status: 'invalid' as const, reason: `${year} has no 29 February` })),
])
const cellsOf = (slot: number, offsets: readonly number[]): number[] =>
  offsets.map((offset) => slotAddress(slot) + offset)
const titleOf = (cells: number[]): string =>
  `Show its bytes: ${cells
    .toSorted((a, b) => a - b)
    .map(hexAddress)
    .join(', ')}`
</script>

<template>
  <table aria-label="Readings">
    <thead>
      <tr>
        <th>Slot</th>
        <th>Date</th>
        <th>Time</th>
        <th class="number">Systolic <small>mmHg</small></th>
        <th class="number">Diastolic <small>mmHg</small></th>
        <th class="number">Pulse <small>/min</small></th>
        <th>State</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="({ slot, status, reason }, at) in faulty" :key="`fault ${at}`">
        <td>
          <button
            class="quiet"
            :title="titleOf(cellsOf(slot, ALL_OFFSETS))"
            @click="showCells(cellsOf(slot, ALL_OFFSETS), memory.step)"
          >
            {{ slot }}
          </button>
        </td>
        <td colspan="5" class="muted">{{ reason }}</td>
        <td :class="status === 'invalid' ? 'danger' : 'warning'">{{ status }}</td>
      </tr>
      <tr v-for="row in rows.filter(({ timeMs }) => timeMs !== null)" :key="row.step">
        <td v-for="({ text, offsets }, column) in linksOf(row)" :key="column" :class="{ number: column > 2 }">
          <button
            class="quiet"
            :title="titleOf(cellsOf(row.slot, offsets))"
            @click="showCells(cellsOf(row.slot, offsets), row.current ? memory.step : row.step)"
          >
            {{ text }}
          </button>
        </td>
        <td class="muted">{{ row.current ? 'stored' : 'overwritten' }}</td>
      </tr>
    </tbody>
  </table>
  <small v-if="readings.length > LISTED">The newest {{ LISTED }} are listed. The export has the others too.</small>
</template>

<style scoped>
th {
  position: sticky;
  top: 0;
  background: var(--surface);
  white-space: nowrap;
}
td {
  padding-block: 0;
}
button {
  height: 22px;
  margin-inline: -7px;
}
</style>
