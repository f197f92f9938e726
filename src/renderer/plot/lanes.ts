import { computed, ref } from 'vue'
import { clamp } from '@shared/util/clamp'
import { referenceById } from '../state/compare'
import { palette } from '../state/theme'
import { countsSamples } from './axis'
import { filterLabel } from './display-filters'
import { type LaneSetup, moved, overlaid, separated, type Side, withLanesFor } from './lane-layout'
import { paperObstacle } from './paper'
import { colourOf, plot, shownChannels } from './plot-state'
import { plottableChannels } from './plottable'

const SHARE_LIMITS = [0.1, 50] as const

/** What a lane shows of a channel. Unlike its summary, it does not change as samples arrive. */
export interface LaneChannel {
  readonly id: string
  readonly name: string
  readonly unit: string
  readonly colour: string
  readonly filter: string
  readonly roughRate: number
}

export interface ShownLane {
  /** That of its first channel. */
  readonly id: string
  readonly channels: readonly LaneChannel[]
  /** One for each vertical scale. */
  readonly units: readonly string[]
  readonly share: number
  readonly paper: boolean
  readonly paperObstacle: string | null
}

/**
 * Every lane, also those whose channels are hidden or absent. A reference that the user has not placed goes wherever
 * its partner goes, so it is left out unless it is `named`.
 */
function allLanes(...named: string[]): LaneSetup[] {
  const channelIds = plottableChannels.value.map(({ id }) => id)
  const placed = new Set(plot.layout.lanes.flatMap((lane) => lane.channelIds))
  const partnerOf = (id: string): string | null =>
    placed.has(id) ? null : (referenceById.value.get(id)?.partnerId ?? null)
  const leading = channelIds.filter((id) => !partnerOf(id))
  return [...new Set(named)].reduce(
    (lanes, id) => {
      const partnerId = partnerOf(id)
      return partnerId ? overlaid(lanes, id, partnerId) : lanes
    },
    withLanesFor(plot.layout.lanes, leading),
  )
}

/** The lanes with something to show, from the top. It is the same array for as long as it has the same content. */
export const shownLanes = computed<readonly ShownLane[]>((previous) => {
  const shown = new Map(shownChannels.value.map((channel) => [channel.id, channel]))
  const lanes = allLanes(...shown.keys()).flatMap(({ channelIds, height, paper }) => {
    const channels = channelIds
      .flatMap((id) => shown.get(id) ?? [])
      .map((channel) => {
        const { id, name, unit, sampleRate } = channel
        const roughRate = Number((sampleRate ?? 1).toPrecision(1))
        return { id, name, unit, roughRate, colour: colourOf(id), filter: filterLabel(channel) }
      })
    if (channels.length === 0) return []
    const units = [...new Set(channels.map(({ unit }) => unit))]
    const obstacle = paperObstacle(channels, !countsSamples.value)
    return [{ id: channels[0].id, channels, units, share: height, paper, paperObstacle: obstacle }]
  })
  return previous && JSON.stringify(previous) === JSON.stringify(lanes) ? previous : lanes
})

export function showChannels(channelIds: readonly string[], shown: boolean): void {
  for (const id of channelIds) plot.layout.shown[id] = shown
}

/** A channel that the user has just made. The plot scrolls to its lane. */
export const channelToReveal = ref<string | null>(null)

/** A colour goes by a channel's place in the list, so call this before places change. */
export function keepColours(channelIds: readonly string[]): void {
  for (const id of channelIds) plot.layout.colours[id] = palette.value.traces.indexOf(colourOf(id))
}

/** Colours repeat after a few channels, and two traces of one lane must not look alike. */
function tellApart(channelId: string): void {
  const lane = shownLanes.value.find(({ channels }) => channels.some(({ id }) => id === channelId))
  const taken = lane?.channels.filter(({ id }) => id !== channelId).map(({ colour }) => colour) ?? []
  const free = palette.value.traces.findIndex((colour) => !taken.includes(colour))
  if (free >= 0 && taken.includes(colourOf(channelId))) plot.layout.colours[channelId] = free
}

/** Draws a channel in the lane of another, and shows both. */
export function overlay(channelId: string, onId: string): void {
  plot.layout.lanes = overlaid(allLanes(onId), channelId, onId)
  showChannels([channelId, onId], true)
  tellApart(channelId)
}

/** Gives a channel a lane of its own, next to the lane of another channel or to the one that it leaves. */
export function separate(channelId: string, side: Side = 'below', ofId = channelId): void {
  plot.layout.lanes = moved(separated(allLanes(channelId, ofId), channelId, side), channelId, side, ofId)
  showChannels([channelId], true)
}

/** Moves the lane of one channel next to that of another. */
export function moveLane(channelId: string, side: Side, ofId: string): void {
  plot.layout.lanes = moved(allLanes(channelId, ofId), channelId, side, ofId)
}

function changeLane(channelId: string, changes: Partial<LaneSetup>): void {
  plot.layout.lanes = allLanes(channelId).map((lane) =>
    lane.channelIds.includes(channelId) ? { ...lane, ...changes } : lane,
  )
}

export const setShare = (channelId: string, share: number): void =>
  changeLane(channelId, { height: Number(clamp(share, ...SHARE_LIMITS).toFixed(3)) })

export const setPaper = (channelId: string, paper: boolean): void => changeLane(channelId, { paper })

export function evenHeights(): void {
  plot.layout.lanes = plot.layout.lanes.map((lane) => ({ ...lane, height: 1 }))
}
