<script setup lang="ts">
import { computed } from 'vue'
import type { ReferenceChannel } from '@shared/api/compare'
import type { ReferenceSpectrum, SpectrumView } from '@shared/api/spectrum'
import type { ChannelSummary } from '@shared/model/channel'
import { formatDecibels } from '@shared/util/decibels'
import { formatNumber, withUnit } from '@shared/util/format'
import { filterLabel } from '../../plot/display-filters'
import { colourOf } from '../../plot/plot-state'
import type { SpectrumStyle } from './spectrum-chart'

/** The figures of a spectrum beside those of its reference. */
const props = defineProps<{
  own: { channel: ChannelSummary; spectrum: SpectrumView }
  reference: { channel: ReferenceChannel; spectrum: ReferenceSpectrum }
  scale: SpectrumStyle['scale']
}>()

const both = computed(() => [props.own, props.reference])
const shared = computed(() => props.reference.spectrum.shared)
const rows = computed(() => {
  const spectra = both.value.map(({ spectrum }) => spectrum)
  return [
    { name: 'RMS', values: [shared.value.ownRms, shared.value.referenceRms] },
    { name: 'Mains', values: spectra.map(({ mains }) => mains?.rms ?? null) },
    { name: 'Strongest', values: spectra.map(({ peak }) => peak?.rms ?? null) },
    { name: 'at Hz', values: spectra.map(({ peak }) => peak?.frequency ?? null) },
    { name: 'Bin, Hz', values: spectra.map(({ binHz }) => binHz) },
  ]
})
const binsDiffer = computed(() => Math.abs(props.own.spectrum.binHz / props.reference.spectrum.binHz - 1) > 0.02)
</script>

<template>
  <p v-if="reference.channel.sameUnit">
    <strong>{{ formatDecibels(shared.ownRms, shared.referenceRms) }}</strong>
    <span class="muted"> RMS, up to {{ withUnit(shared.topHz, 'Hz', 4) }}</span>
  </p>
  <small v-else class="warning">The units differ: each has its own axis.</small>
  <small v-if="filterLabel(own.channel) !== reference.channel.filter" class="warning">The filters differ.</small>
  <small v-if="binsDiffer && scale === 'rms'" class="warning">The bins differ: compare noise as Density.</small>
  <table>
    <thead>
      <tr>
        <td />
        <th v-for="({ channel }, at) in both" :key="at" class="number" :style="{ color: colourOf(channel.id) }">
          {{ at === 0 ? 'Here' : 'Ref' }} <small>{{ channel.unit }}</small>
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ name, values } in rows" :key="name">
        <td class="muted">{{ name }}</td>
        <td v-for="(value, at) in values" :key="at" class="number">{{ formatNumber(value, 3) }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
th,
td {
  position: static;
  padding: 0 0 0 4px;
  border: 0;
  font-size: 12px;
  white-space: nowrap;
}
td:first-child {
  padding: 0;
}
</style>
