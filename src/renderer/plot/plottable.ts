import { computed } from 'vue'
import type { ChannelSummary } from '@shared/model/channel'
import { referenceChannels } from '../state/compare'
import { channels } from '../state/session'

/** Every channel that can have a lane. The plot knows channels only through this list. */
export const plottableChannels = computed<readonly ChannelSummary[]>(() => [
  ...channels.value,
  ...referenceChannels.value,
])
