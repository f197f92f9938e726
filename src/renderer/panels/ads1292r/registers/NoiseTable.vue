<script setup lang="ts">
import { computed, onBeforeUnmount } from 'vue'
import { measureNoise, NOISE_SECONDS } from '@shared/api/ads1292r'
import { meaningOfSettings } from '@shared/protocols/ads1292r/registers/meaning'
import { fieldOf } from '@shared/protocols/ads1292r/registers/values'
import { MUX } from '@shared/protocols/ads1292r/registers/description'
import { formatNumber } from '@shared/util/format'
import { call, reachable } from '../../../host/workbench'
import { useQuery } from '../../../state/use-query'
import { board } from './draft'
import { chip } from './target'

const REFRESH_MS = 500

const props = defineProps<{ sourceId: string }>()
const { result, error, refresh } = useQuery(
  () => chip.value,
  () => call(measureNoise, { sourceId: props.sourceId }),
)
const timer = setInterval(refresh, REFRESH_MS)
onBeforeUnmount(() => clearInterval(timer))

/** The datasheet's figure is for the registers that the chip holds, not for those being edited. */
const rows = computed(() => {
  const registers = chip.value ?? []
  const meanings = chip.value ? meaningOfSettings(registers, board.externalReferenceVolts).channels : []
  return (result.value ?? []).map(({ noise, ...channel }) => {
    const meaning = meanings.find(({ channel: number }) => number === channel.input)
    const current = reachable.value && !error.value ? noise : 'no samples'
    return {
      ...channel,
      noise: meaning?.input === 'off' ? 'off' : current,
      typical: meaning?.noiseMicrovolts,
      shorted: fieldOf(registers, `MUX${channel.input}`) === MUX.shorted,
    }
  })
})
const figure = (microvolts?: number): string => formatNumber(microvolts ?? null, 3)
</script>

<template>
  <div class="panel stack tight" role="group" aria-label="Noise" tabindex="0">
    <h3>
      Noise <small>of the last {{ NOISE_SECONDS }} s, unfiltered</small>
    </h3>
    <table>
      <thead>
        <tr>
          <th rowspan="2" scope="col">Channel</th>
          <th colspan="2" scope="colgroup" class="number">Measured, µV</th>
          <th colspan="2" scope="colgroup" class="number">Datasheet, µV</th>
        </tr>
        <tr>
          <th v-for="(title, at) in ['RMS', 'p-p', 'RMS', 'p-p']" :key="at" scope="col" class="number">{{ title }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ channelId, name, noise, typical } in rows" :key="channelId">
          <th scope="row" class="clip" :title="name">{{ name }}</th>
          <td v-if="typeof noise === 'string'" colspan="2" class="number muted">{{ noise }}</td>
          <template v-else>
            <td class="number measured">{{ figure(noise.rms) }}</td>
            <td class="number measured">{{ figure(noise.peakToPeak) }}</td>
          </template>
          <td class="number">{{ figure(typical?.rms) }}</td>
          <td class="number">{{ figure(typical?.peakToPeak) }}</td>
        </tr>
      </tbody>
    </table>
    <small v-if="rows.some(({ shorted, noise }) => !shorted && noise !== 'off')">
      Any signal counts as noise. To compare with the datasheet, short the input.
    </small>
  </div>
</template>

<style scoped>
h3 small {
  font-weight: 400;
  letter-spacing: 0;
  text-transform: none;
}
table {
  table-layout: fixed;
}
th,
td {
  padding: 2px 0;
}
.measured {
  font-weight: 600;
}
</style>
