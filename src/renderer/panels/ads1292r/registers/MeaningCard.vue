<script setup lang="ts">
import { notesOn } from '@shared/protocols/ads1292r/registers/notes'
import { board, pending, values } from './draft'
import MeaningTable from './MeaningTable.vue'
</script>

<template>
  <section class="card stack">
    <h3>What it means</h3>
    <MeaningTable :values="values" :external-volts="board.externalReferenceVolts" />
    <small>Noise is the datasheet’s typical figure, with the inputs shorted.</small>
    <p v-for="note in notesOn(values, pending)" :key="note">{{ note }}</p>
  </section>
</template>
