<script setup lang="ts">
import { computed } from 'vue'
import type { ReferenceSummary } from '@shared/api/compare'
import { pair } from '../../plot/compare-with'
import { showChannels } from '../../plot/lanes'
import { colourOf, isShown } from '../../plot/plot-state'
import { channels, sources, sourceTitle } from '../../state/session'

defineProps<{ reference: ReferenceSummary }>()

const partners = computed(() =>
  channels.value.map(({ id, name, sourceId }) => {
    const source = sources.value.length > 1 && sources.value.find((each) => each.id === sourceId)
    return { id, label: source ? `${name} (${sourceTitle(source)})` : name }
  }),
)

const choose = (channelId: string, { target }: Event): Promise<void> =>
  pair(channelId, (target as HTMLSelectElement).value || null)
</script>

<template>
  <h3>Channels of the reference</h3>
  <div v-for="{ id, name, partnerId } in reference.channels" :key="id" class="row">
    <label class="check grow" :title="name">
      <input
        type="checkbox"
        :aria-label="`Show the reference's ${name}`"
        :checked="isShown(id)"
        :style="{ accentColor: colourOf(id) }"
        @change="showChannels([id], !isShown(id))"
      />
      <span class="clip">{{ name }}</span>
    </label>
    <span class="muted">on</span>
    <select :aria-label="`Pair the reference's ${name} with`" :value="partnerId ?? ''" @change="choose(id, $event)">
      <option value="">No channel</option>
      <option v-for="partner in partners" :key="partner.id" :value="partner.id">{{ partner.label }}</option>
    </select>
  </div>
</template>

<style scoped>
select {
  width: 50%;
}
</style>
