<script setup lang="ts">
defineProps<{ cause: string }>()
</script>

<template>
  <p class="notice"><strong>Likely cause.</strong> {{ cause }}</p>
</template>
