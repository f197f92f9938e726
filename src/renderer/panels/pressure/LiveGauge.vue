<script setup lang="ts">
import { computed } from 'vue'
import type { Gauge } from '@shared/api/pressure/gauge'
import { toDecimals } from '@shared/reports/pressure/calibration-words'
import { formatNumber, NO_VALUE } from '@shared/util/format'
import { inShownUnit, limits } from './pressure-state'

const props = defineProps<{ gauge: Gauge }>()
const unit = computed(() => (props.gauge.calibrated ? limits.value.unit : 'raw'))
const scaled = (value: number | null): number | null =>
  value !== null && props.gauge.calibrated ? inShownUnit(value) : value

const reading = computed(() => {
  const value = scaled(props.gauge.value)
  if (value === null) return NO_VALUE
  if (!props.gauge.calibrated) return formatNumber(value, 6)
  return toDecimals(value, limits.value.unit === 'kPa' ? 2 : 1)
})
const small = (value: number | null): string =>
  value !== null && props.gauge.calibrated ? toDecimals(inShownUnit(value), 3) : formatNumber(value, 2)
</script>

<template>
  <div class="row gauge" role="group" aria-label="Live reading">
    <strong>{{ reading }}</strong>
    <span class="muted grow">{{ unit }}</span>
    <dl>
      <dt>Noise</dt>
      <dd>{{ small(gauge.noise) }} {{ unit }}</dd>
      <dt>Drift</dt>
      <dd>{{ small(gauge.drift) }} {{ unit }}/s</dd>
    </dl>
  </div>
</template>

<style scoped>
.gauge {
  align-items: last baseline;
}
strong {
  font-size: 34px;
  font-weight: 600;
  line-height: 1.1;
}
dl {
  display: grid;
  grid-template-columns: auto 104px;
  gap: 0 6px;
  white-space: nowrap;
}
dt {
  color: var(--muted);
}
dd {
  text-align: right;
}
</style>
