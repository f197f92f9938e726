<script setup lang="ts">
import { ArrowDown, ArrowUp, Check, Circle, TriangleAlert, X } from '@lucide/vue'
import { computed } from 'vue'
import { describeStep, stepsOf } from '@shared/analysis/pressure/calibration/procedure-steps'
import type { CalibrationPoint } from '@shared/model/calibration'
import type { Procedure } from '@shared/model/procedure'
import { toDecimals } from '@shared/reports/pressure/calibration-words'

/** The procedure's steps, then the points that belong to none. */
const props = defineProps<{
  procedure: Procedure | null
  points: readonly Pick<CalibrationPoint, 'reference' | 'direction'>[]
  leakDone?: boolean
  leakFailed?: boolean
  removable?: boolean
}>()
const emit = defineEmits<{ remove: [index: number] }>()

const items = computed(() => {
  const steps = props.procedure ? stepsOf(props.procedure, props.points) : []
  const others = props.points.flatMap(({ reference, direction = null }, point) =>
    steps.some((step) => step.point === point) ? [] : [{ pressure: reference, direction, point }],
  )
  return [...steps, ...others].map((step) => ({
    ...step,
    said: `${describeStep(step)}: ${step.point === null ? 'to do' : 'taken'}`,
    shown: step.point === null ? Number(step.pressure.toFixed(1)) : toDecimals(props.points[step.point].reference, 1),
  }))
})
const next = computed(() => items.value.findIndex(({ point }) => point === null))
</script>

<template>
  <ol v-if="items.length > 0" class="row wrap" aria-label="Progress, in mmHg">
    <li
      v-for="({ point, direction, said, shown }, at) in items"
      :key="at"
      :class="{ taken: point !== null, next: at === next }"
      :title="said"
    >
      <component :is="point === null ? Circle : Check" />
      <span aria-hidden="true">{{ shown }}</span>
      <span class="spoken">{{ said }}</span>
      <component :is="direction === 'up' ? ArrowUp : ArrowDown" v-if="direction" />
      <button
        v-if="removable && point !== null"
        class="quiet"
        :aria-label="`Remove point ${point + 1}`"
        title="Remove this point"
        @click="emit('remove', point)"
      >
        <X />
      </button>
    </li>
    <li v-if="leakFailed" class="failed"><TriangleAlert />Leak test failed</li>
    <li v-else-if="procedure?.leak" :class="{ taken: leakDone }">
      <component :is="leakDone ? Check : Circle" />Leak test<span class="spoken">{{
        leakDone ? ': done' : ': to do'
      }}</span>
    </li>
  </ol>
</template>

<style scoped>
ol {
  margin: 0;
  padding: 0;
  list-style: none;
}
li {
  display: flex;
  align-items: center;
  gap: 4px;
  height: 24px;
  padding: 0 8px;
  border: 1px solid var(--border);
  border-radius: 12px;
  color: var(--muted);
}
li.taken {
  border-color: var(--good);
  color: var(--text);
}
li.taken > :first-child {
  color: var(--good);
}
li.failed {
  border-color: var(--danger);
  color: var(--danger);
}
li.next {
  border-color: var(--accent);
  color: var(--text);
  font-weight: 600;
}
li > button {
  height: 18px;
  margin-right: -4px;
  padding: 0 1px;
  color: var(--muted);
}
</style>
