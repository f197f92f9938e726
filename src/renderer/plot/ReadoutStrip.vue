<script setup lang="ts">
import { computed } from 'vue'
import ReadingTile from '../components/ReadingTile.vue'
import { readings, selectedSource, sources, sourceTitle } from '../state/session'

/** The selected source comes first, since not all may fit. */
const groups = computed(() =>
  sources.value
    .toSorted((one, other) => Number(other === selectedSource.value) - Number(one === selectedSource.value))
    .map((source) => ({
      source,
      big: readings.value.filter(({ minor, sourceId }) => !minor && sourceId === source.id),
    }))
    .filter(({ big }) => big.length > 0),
)
</script>

<template>
  <section v-if="groups.length > 0" class="readouts" aria-label="Readouts">
    <div v-for="{ source, big } in groups" :key="source.id" class="source">
      <h3 v-if="sources.length > 1" class="clip">{{ sourceTitle(source) }}</h3>
      <div class="row"><ReadingTile v-for="reading in big" :key="reading.id" :reading="reading" /></div>
    </div>
  </section>
</template>

<style scoped>
.readouts {
  display: flex;
  flex: none;
  overflow-x: auto;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
.source {
  flex: none;
  max-width: 100%;
  padding: 6px 12px;
}
.source + .source {
  border-left: 1px solid var(--border);
}
.row {
  gap: 22px;
}
</style>
