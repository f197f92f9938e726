<script setup lang="ts">
import { X } from '@lucide/vue'
import type { SourceSummary } from '@shared/api/session'
import { removeSource } from '../../state/history'
import { sourceTitle } from '../../state/session'

defineProps<{ source: SourceSummary }>()
</script>

<template>
  <!-- It takes no room of its own, and stands in the corner of the source's heading above it. -->
  <div class="anchor">
    <button
      class="row"
      :aria-label="`Remove ${sourceTitle(source)}`"
      title="Take it off the bench, with its channels"
      @click="removeSource(source.id)"
    >
      <X :size="14" aria-hidden="true" />
    </button>
  </div>
</template>

<style scoped>
.anchor {
  position: relative;
}
.anchor > button {
  position: absolute;
  right: 4px;
  bottom: 4px;
  height: 20px;
  padding: 0 2px;
}
</style>
