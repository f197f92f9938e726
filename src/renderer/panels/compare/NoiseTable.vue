<script setup lang="ts">
import { computed } from 'vue'
import { compareNoise } from '@shared/api/compare'
import { formatDecibels } from '@shared/util/decibels'
import { formatDuration, formatNumber, NO_VALUE } from '@shared/util/format'
import { call } from '../../host/workbench'
import { countsSamples } from '../../plot/axis'
import { spanInView } from '../../plot/compare-with'
import { colourOf, cursorSpan, isShown, plot } from '../../plot/plot-state'
import { referenceById } from '../../state/compare'
import { channels } from '../../state/session'
import { useQuery } from '../../state/use-query'

const REFRESH_MS = 400

const { result } = useQuery(
  () => ({
    span: cursorSpan.value ?? spanInView(),
    changes: [plot.revision, channels.value.map(({ setup }) => setup)],
  }),
  ({ span }) => call(compareNoise, span),
  REFRESH_MS,
)
const rows = computed(() =>
  (result.value ?? []).flatMap((noise) => {
    const paired = referenceById.value.get(noise.channelId)
    const partner = channels.value.find(({ id }) => id === paired?.partnerId)
    return paired && partner && isShown(partner.id) ? [{ ...noise, paired, partner }] : []
  }),
)
const seconds = computed(() => Math.max(0, ...rows.value.map((row) => row.seconds)))
const where = computed(() => (cursorSpan.value ? 'between the cursors' : 'on screen'))
const remarks = computed(() =>
  Array.from(new Set(rows.value.flatMap(({ paired }) => paired.remarks)), (text) => {
    const names = rows.value.filter(({ paired }) => paired.remarks.includes(text)).map(({ partner }) => partner.name)
    return names.length === rows.value.length ? text : `${names.join(', ')}: ${text}`
  }),
)
</script>

<template>
  <section class="stack tight" aria-label="Noise against the reference">
    <table v-if="rows.length > 0">
      <thead>
        <tr>
          <th>Noise σ</th>
          <th class="number">Here</th>
          <th class="number">Ref</th>
          <th class="number">Change</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ channelId, own, reference, paired, partner } in rows" :key="channelId">
          <td class="clip name" :style="{ color: colourOf(partner.id) }" :title="partner.name">
            {{ partner.name }} <small>{{ partner.unit }}</small>
          </td>
          <td class="number">{{ formatNumber(own, 3) }}</td>
          <td class="number">
            {{ formatNumber(reference, 3) }} <small v-if="!paired.sameUnit">{{ paired.unit }}</small>
          </td>
          <td class="number">
            <strong>{{ paired.sameUnit ? formatDecibels(own, reference) : NO_VALUE }}</strong>
          </td>
        </tr>
      </tbody>
    </table>
    <p v-if="result && rows.length === 0" class="notice">No channel in the plot has a reference. Pair one below.</p>
    <small v-else-if="seconds > 0">
      Over the {{ countsSamples ? 'samples' : formatDuration(seconds) }} that both have {{ where }}. A signal counts as
      noise too{{ cursorSpan ? '' : ': put the cursors around a quiet part' }}.
    </small>
    <small v-else-if="result" class="warning">The two share no samples {{ where }}.</small>
    <small v-for="remark in remarks" :key="remark" class="warning">{{ remark }}</small>
  </section>
</template>

<style scoped>
th,
td {
  padding: 2px 4px;
  white-space: nowrap;
}
.name {
  max-width: 110px;
}
</style>
