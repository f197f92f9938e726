<script setup lang="ts">
import { computed } from 'vue'
import { endDrag, startDrag } from '../plot/lane-drag'
import { showChannels } from '../plot/lanes'
import { colourOf, isShown } from '../plot/plot-state'

const props = defineProps<{ id: string; sourceId: string; name: string; unit: string; picked: boolean }>()
defineEmits<{ pick: [sourceId: string, channelId: string] }>()

const shown = computed(() => isShown(props.id))
const colour = computed(() => colourOf(props.id))
</script>

<template>
  <div class="row channel" draggable="true" @dragstart="startDrag($event, [id])" @dragend="endDrag">
    <input
      type="checkbox"
      :aria-label="`Show ${name}`"
      :checked="shown"
      :style="{ accentColor: colour }"
      @change="showChannels([id], !shown)"
    />
    <button class="quiet clip grow" :class="{ picked }" :title="`Set up ${name}`" @click="$emit('pick', sourceId, id)">
      {{ name }} <small>{{ unit }}</small>
    </button>
  </div>
</template>

<style scoped>
.channel {
  gap: 0;
  padding-left: 8px;
}
button {
  height: 23px;
  text-align: left;
}
.picked {
  font-weight: 600;
}
</style>
