<script setup lang="ts">
import { RefreshCw } from '@lucide/vue'
import { computed, watch } from 'vue'
import { hrvRows } from '@shared/analysis/hrv'
import { fetchIntervals, measureAgain } from '@shared/api/measuring'
import type { SourceSummary } from '@shared/api/session'
import { plural, withUnit } from '@shared/util/format'
import ChannelChoice from '../../components/ChannelChoice.vue'
import ChartPanel from '../../components/ChartPanel.vue'
import { call } from '../../host/workbench'
import { colourOf, cursorSpan } from '../../plot/plot-state'
import { file, selectedChannel, session, sessionId } from '../../state/session'
import { useQuery } from '../../state/use-query'
import { intervalChart } from './interval-chart'
import { measuredChannels } from './measured-channels'

defineProps<{ source: SourceSummary }>()

const REFRESH_MS = 500

const channel = computed(
  () => measuredChannels.value.find(({ id }) => id === selectedChannel.value?.id) ?? measuredChannels.value.at(0),
)
const channelId = computed(() => channel.value?.id ?? '')
const { result, error, refresh } = useQuery(
  () => ({
    args: {
      channelId: channelId.value,
      ...(cursorSpan.value ?? { from: session.value?.start ?? 0, to: session.value?.end ?? 0 }),
    },
    changes: [sessionId.value, channel.value?.setup, channel.value?.samples],
  }),
  ({ args }) => call(fetchIntervals, args),
  REFRESH_MS,
)
watch(result, (view) => view?.state === 'measuring' && refresh())

const colour = computed(() => colourOf(channelId.value))
const option = computed(() =>
  result.value?.points.length && !result.value.reason ? intervalChart(result.value, colour.value) : undefined,
)
const rows = computed(() => {
  if (!result.value) return []
  const { kind, label, rate, hrv } = result.value
  return [[label, withUnit(rate, '/min', 4)], ...(kind === 'beat' ? hrvRows(hrv) : [])]
})

async function again(): Promise<void> {
  await call(measureAgain, { channelId: channelId.value })
  refresh()
}
</script>

<template>
  <ChartPanel v-if="channel" label="Intervals" :option="option" :empty="error ?? result?.reason ?? 'No intervals yet.'">
    <template #controls>
      <ChannelChoice label="Intervals of" :channels="measuredChannels" :chosen="channel" />
      <span v-if="result" class="muted clip">
        {{ plural(result.marks, result.kind) }}
        {{ cursorSpan ? 'between the cursors' : file ? 'in the file' : 'so far' }}
      </span>
      <span v-if="result?.state === 'measuring'" role="status">Measuring…</span>
      <template v-if="result?.state === 'cancelled'">
        <span class="warning">Measuring was cancelled.</span>
        <button @click="again"><RefreshCw />Measure again</button>
      </template>
    </template>
    <dl class="facts">
      <template v-for="[name, value] in rows" :key="name">
        <dt>{{ name }}</dt>
        <dd>{{ value }}</dd>
      </template>
    </dl>
  </ChartPanel>
</template>
