<script setup lang="ts">
import type { Component } from 'vue'

/** `label` is its name, and its tooltip unless it is given a `title`. */
defineProps<{ icon: Component; label: string }>()
</script>

<template>
  <button type="button" class="icon" :aria-label="label" :title="label"><component :is="icon" /></button>
</template>
