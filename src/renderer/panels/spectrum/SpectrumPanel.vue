<script setup lang="ts">
import { computed, ref } from 'vue'
import { fetchSpectrum, SEGMENT_SIZES, type SpectrumView } from '@shared/api/spectrum'
import type { ChannelSummary } from '@shared/model/channel'
import type { SourceSummary } from '@shared/api/session'
import { formatDuration, plural, withUnit } from '@shared/util/format'
import ChannelChoice from '../../components/ChannelChoice.vue'
import ChartPanel from '../../components/ChartPanel.vue'
import ChoiceField from '../../components/ChoiceField.vue'
import { call } from '../../host/workbench'
import { colourOf, cursorSpan, plot } from '../../plot/plot-state'
import { referenceOf } from '../../state/compare'
import { channels, position, selectedChannel as channel, sessionId } from '../../state/session'
import { useQuery } from '../../state/use-query'
import { filterLabel } from '../../plot/display-filters'
import PairFigures from './PairFigures.vue'
import { spectrumChart, type SpectrumLine, type SpectrumStyle } from './spectrum-chart'

defineProps<{ source: SourceSummary }>()

const REFRESH_MS = 400
const SIZES = [null, ...SEGMENT_SIZES].map((value) => ({ value, label: String(value ?? 'Auto') }))
const SCALES: { value: SpectrumStyle['scale']; label: string }[] = [
  { value: 'density', label: 'Density' },
  { value: 'rms', label: 'RMS' },
]
const size = ref<(typeof SIZES)[number]['value']>(null)
const scale = ref<SpectrumStyle['scale']>('density')
const logFrequency = ref(false)

const span = computed(() => {
  const to = plot.end ?? position.value
  return cursorSpan.value ?? { from: to - plot.span, to }
})
const partner = computed(() => {
  const paired = referenceOf(channel.value?.id)
  return paired && plot.layout.shown[paired.id] !== false ? paired : undefined
})
const { result, error } = useQuery(
  () => ({
    args: { channelId: channel.value?.id ?? '', referenceId: partner.value?.id, ...span.value, size: size.value },
    changes: [sessionId.value, plot.revision, channel.value?.setup],
  }),
  ({ args }) => call(fetchSpectrum, args),
  REFRESH_MS,
)
const spectrum = computed(() => (typeof result.value === 'object' && !error.value ? result.value : undefined))
const unit = computed(() => channel.value?.unit ?? '')
const compared = computed(() => {
  const other = spectrum.value?.reference
  return partner.value && typeof other === 'object' ? { channel: partner.value, spectrum: other } : undefined
})

const lineOf = ({ id, name, unit }: ChannelSummary, spectrum: SpectrumView): SpectrumLine[] =>
  spectrum.rms ? [{ spectrum, name, unit, colour: colourOf(id) }] : []

const option = computed(() => {
  if (!channel.value || !spectrum.value) return undefined
  const lines = lineOf(channel.value, spectrum.value)
  if (compared.value) lines.push(...lineOf(compared.value.channel, compared.value.spectrum))
  return lines.length > 0 ? spectrumChart(lines, { scale: scale.value, logFrequency: logFrequency.value }) : undefined
})
const seconds = computed(() => span.value.to - span.value.from)
const usedSeconds = computed(() => compared.value?.spectrum.shared.seconds ?? seconds.value)
const where = computed(() =>
  usedSeconds.value < 0.98 * seconds.value ? 'that both have' : cursorSpan.value ? 'between the cursors' : 'on screen',
)
const empty = computed(() => error.value ?? (typeof result.value === 'object' ? 'The signal is flat.' : result.value))
const level = (rms: number): string => withUnit(rms, unit.value, 3)
</script>

<template>
  <ChartPanel v-if="channel" label="Spectrum" :option="option" :empty="empty">
    <template #controls>
      <ChannelChoice label="Spectrum of" :channels="channels" :chosen="channel" />
      <ChoiceField v-model="size" label="Segment" :choices="SIZES" />
      <ChoiceField v-model="scale" label="Level" :choices="SCALES" />
      <label class="check"><input v-model="logFrequency" type="checkbox" /> Log Hz</label>
    </template>
    <template v-if="spectrum">
      <PairFigures v-if="compared" :own="{ channel, spectrum }" :reference="compared" :scale="scale" />
      <dl v-else class="facts">
        <dt>Total RMS</dt>
        <dd>{{ level(spectrum.rms) }}</dd>
        <template v-if="spectrum.peak">
          <dt>Strongest</dt>
          <dd>{{ withUnit(spectrum.peak.frequency, 'Hz', 4) }}, {{ level(spectrum.peak.rms) }}</dd>
        </template>
        <dt>Mains</dt>
        <dd v-if="spectrum.mains" class="warning">{{ spectrum.mains.nominal }} Hz, {{ level(spectrum.mains.rms) }}</dd>
        <dd v-else>No peak</dd>
        <dt>Bin width</dt>
        <dd>{{ withUnit(spectrum.binHz, 'Hz', 3) }}</dd>
      </dl>
      <small v-if="partner && typeof spectrum.reference === 'string'" class="warning">{{ spectrum.reference }}</small>
      <small>
        {{ plural(spectrum.segments, 'segment') }} {{ spectrum.sampled ? 'spread over' : 'from' }} the
        {{ formatDuration(usedSeconds) }} {{ where }}.
        <template v-if="filterLabel(channel)">Filtered: {{ filterLabel(channel) }}.</template>
      </small>
    </template>
  </ChartPanel>
</template>
