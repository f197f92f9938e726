<script setup lang="ts">
import type { ChipMap } from '@shared/api/eeprom'
import { hexAddress } from '@shared/protocols/eeprom/chips'
import { plural } from '@shared/util/format'
import { shownValue } from './cells'
import { memory } from './memory-state'

defineProps<{ pinned: ChipMap; map: ChipMap; addresses: readonly number[] }>()
const LISTED = 256
</script>

<template>
  <section class="stack tight" aria-label="Differences">
    <h3>Operation {{ pinned.step }} → {{ map.step }}</h3>
    <p v-if="pinned.step === map.step" class="muted">Now move to the other moment.</p>
    <p v-else role="status">
      {{ plural(addresses.length, 'cell') }} {{ addresses.length === 1 ? 'differs' : 'differ' }}
    </p>
    <button
      v-for="address in addresses.slice(0, LISTED)"
      :key="address"
      class="quiet mono"
      @click="memory.selected = [address]"
    >
      0x{{ hexAddress(address) }}: {{ shownValue(pinned, address) }} → {{ shownValue(map, address) }}
    </button>
    <small v-if="addresses.length > LISTED">The rest are marked on the map.</small>
  </section>
</template>

<style scoped>
button {
  height: 20px;
  text-align: left;
}
</style>
