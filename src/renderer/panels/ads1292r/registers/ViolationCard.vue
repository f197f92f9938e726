<script setup lang="ts">
import { addressOf } from '@shared/protocols/ads1292r/registers/values'
import { problems, selected } from './draft'
</script>

<template>
  <section class="card stack" aria-label="Problems">
    <h3>Problems</h3>
    <p v-if="problems.length === 0" class="good">None: the settings keep every rule.</p>
    <p
      v-for="{ register, severity, message } in problems"
      :key="register + message"
      class="notice"
      :class="severity === 'error' ? 'danger' : 'warning'"
    >
      <button class="quiet" :title="`Show ${register}`" @click="selected = addressOf(register)">
        {{ severity === 'error' ? 'Error' : 'Advice' }}, {{ register }}:
      </button>
      {{ message }}
    </p>
  </section>
</template>

<style scoped>
button.quiet {
  height: auto;
  padding: 0;
  font-weight: 600;
}
</style>
