import { computed, watch } from 'vue'
import { describeFilter, NO_FILTER, usableAt } from '@shared/analysis/display-filter'
import { displayFilters } from '@shared/api/filters'
import type { ChannelSummary } from '@shared/model/channel'
import { useTopic } from '../host/workbench'
import { referenceById } from '../state/compare'
import { plot } from './plot-state'

export const filters = useTopic(displayFilters)

/** The filter in force on a channel, in words; empty for none. */
export const filterLabel = ({ id, sampleRate }: ChannelSummary): string =>
  referenceById.value.get(id)?.filter ?? describeFilter(usableAt(filters.value[id] ?? NO_FILTER, sampleRate))

watch(
  computed(() => JSON.stringify(filters.value)),
  () => plot.revision++,
)
