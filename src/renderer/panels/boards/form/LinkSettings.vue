<script setup lang="ts">
import { fault } from '../draft'
import type { Property } from './properties'
import PropertyInput from './PropertyInput.vue'

const PROPERTIES: Property[] = [
  { key: 'title', label: 'Title', input: 'text' },
  { key: 'baudRate', label: 'Baud rate, for the next connection', input: 'number', placeholder: '115200' },
  {
    key: 'parity',
    label: 'Parity',
    input: [
      ['none', 'none'],
      ['even', 'even'],
      ['odd', 'odd'],
    ],
  },
  { key: 'start', label: 'Bytes that start the board, in hex', input: 'text', placeholder: 'none' },
  { key: 'stop', label: 'Bytes that stop it, in hex', input: 'text', placeholder: 'none' },
]
</script>

<template>
  <div v-for="property in PROPERTIES" :key="property.key">
    <PropertyInput path="" :property="property" labelled />
    <small v-if="fault?.path === property.key" class="danger">{{ fault.reason }}</small>
  </div>
  <small>The editor sends nothing. The start bytes go out with Use, and on each connection.</small>
</template>
