<script setup lang="ts">
import ChoiceField from '../../../components/ChoiceField.vue'
import NumberField from '../../../components/NumberField.vue'
import { board } from './draft'

const CLOCKS = [
  { value: null, label: 'not stated' },
  { value: 512, label: '512 kHz or internal' },
  { value: 2048, label: '2.048 MHz' },
] as const
</script>

<template>
  <section class="card stack">
    <h3>The board</h3>
    <NumberField
      v-model="board.supplyVolts"
      label="Analog supply"
      unit="V"
      :min="2.7"
      :max="5.25"
      nullable
      placeholder="not stated"
    />
    <NumberField
      v-model="board.externalReferenceVolts"
      label="External reference"
      unit="V"
      :min="0"
      :max="5.25"
      nullable
      placeholder="not stated; 0 for none"
    />
    <ChoiceField v-model="board.clockKilohertz" label="Clock" :choices="CLOCKS" />
  </section>
</template>
