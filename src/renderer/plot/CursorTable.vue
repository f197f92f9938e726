<script setup lang="ts">
import { computed } from 'vue'
import { measureCursors } from '@shared/api/plot'
import { NO_VALUE, withUnit } from '@shared/util/format'
import { call } from '../host/workbench'
import { useQuery } from '../state/use-query'
import { countsSamples, formatPosition, formatSpan } from './axis'
import { cursorRows } from './cursor-rows'
import { colourOf, cursorSpan, plot, shownChannels } from './plot-state'

const placed = computed(() =>
  plot.cursors.flatMap((time, cursor) => (time === null ? [] : [{ name: 'AB'[cursor], time }])),
)
const { result } = useQuery(
  () => ({ cursors: placed.value.map(({ time }) => time), channels: shownChannels.value, revision: plot.revision }),
  ({ cursors, channels }) => call(measureCursors, { cursors, channelIds: channels.map(({ id }) => id) }),
  60,
)
const seconds = computed(() => cursorSpan.value && cursorSpan.value.to - cursorSpan.value.from)
const headings = computed(() => [
  ...placed.value.map(({ name }) => name),
  ...(cursorSpan.value ? ['Δy', 'Min', 'Max', 'Peak-peak', 'Mean', 'RMS', 'Noise σ'] : []),
])

const rows = computed(() => cursorRows(shownChannels.value, result.value ?? [], seconds.value))
</script>

<template>
  <section class="cursors" aria-label="Cursor measurements" tabindex="0">
    <p class="row times">
      <span v-for="{ name, time } in placed" :key="name"
        ><span class="muted">{{ name }}</span> {{ formatPosition(time, 4) }}</span
      >
      <template v-if="seconds !== null">
        <strong>{{ countsSamples ? 'Δ' : 'Δt' }} {{ formatSpan(seconds) }}</strong>
        <span v-if="!countsSamples"
          ><span class="muted">1/Δt</span> {{ withUnit(1 / seconds, 'Hz', 4) }},
          {{ withUnit(60 / seconds, '/min', 4) }}</span
        >
      </template>
      <span v-else class="muted">Shift-click places the second cursor.</span>
    </p>
    <table :class="{ single: !cursorSpan }">
      <thead>
        <tr>
          <th>Channel</th>
          <th v-for="heading in headings" :key="heading" class="number">{{ heading }}</th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="{ key, channelId, name, unit, cells, caveat } in rows"
          :key="key"
          :class="{ difference: !channelId }"
        >
          <td class="clip name" :style="channelId && { color: colourOf(channelId) }">
            {{ name }} <small>{{ unit }}</small> <small v-if="caveat" class="warning">{{ caveat }}</small>
          </td>
          <td v-for="(heading, at) in headings" :key="heading" class="number">{{ cells[at] ?? NO_VALUE }}</td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<style scoped>
.cursors {
  flex: none;
  max-height: 17vh;
  overflow: auto;
  border-top: 1px solid var(--border);
  background: var(--surface);
  font-size: 12px;
}
.times {
  gap: 18px;
  padding: 3px 8px 0;
}
th,
td {
  padding: 1px 3px;
  white-space: nowrap;
}
.single {
  width: 240px;
}
.name {
  max-width: 130px;
}
.name .warning {
  display: block;
}
tr > :first-child {
  padding-left: 8px;
}
tr > :last-child {
  padding-right: 8px;
}
.difference {
  font-weight: 600;
}
</style>
