import { type LaneSetup, moved, overlaid, separated, type Side, withLanesFor } from './lane-layout'
import { plot } from './plot-state'
import { plottableChannels } from './plottable'

/** Every lane, also those whose channels are hidden or absent. */
function allLanes(): LaneSetup[] {
  const channelIds = plottableChannels.value.map(({ id }) => id)
  return withLanesFor(plot.layout.lanes, channelIds)
}

export function showChannels(channelIds: readonly string[], shown: boolean): void {
  for (const id of channelIds) plot.layout.shown[id] = shown
}

/** Draws a channel in the lane of another, and shows both. */
export function overlay(channelId: string, onId: string): void {
  plot.layout.lanes = overlaid(allLanes(), channelId, onId)
  showChannels([channelId, onId], true)
}

/** Gives a channel a lane of its own, next to the lane of another channel or to the one that it leaves. */
export function separate(channelId: string, side: Side = 'below', ofId = channelId): void {
  plot.layout.lanes = moved(separated(allLanes(), channelId, side), channelId, side, ofId)
  showChannels([channelId], true)
}
