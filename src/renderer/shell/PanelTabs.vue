<script setup lang="ts">
import { computed } from 'vue'
import TabBar from '../components/TabBar.vue'
import { panelsAt } from '../panels/registry'
import { layout } from '../state/layout'
import { selectedSource, sessionId } from '../state/session'

const props = defineProps<{ place: 'side' | 'bottom' }>()
const offered = computed(() => {
  const source = selectedSource.value
  return source ? panelsAt(props.place).filter(({ when }) => when?.(source) ?? true) : []
})
const shown = computed(() => offered.value.find(({ id }) => id === layout[props.place]) ?? offered.value.at(0))
</script>

<template>
  <template v-if="shown && selectedSource">
    <TabBar
      :label="`${place} panels`"
      :tabs="offered"
      :model-value="shown.id"
      @update:model-value="layout[place] = $event"
    />
    <div class="content" role="tabpanel" :aria-label="shown.title">
      <component
        :is="shown.component"
        :key="`${shown.id} ${sessionId} ${selectedSource.id}`"
        :source="selectedSource"
      />
    </div>
  </template>
</template>

<style scoped>
.content {
  flex: 1 1 0;
  min-height: 0;
  overflow: auto;
  contain: strict;
}
</style>
