import type { Range } from './scale'

/** A band of the plot, and the channels drawn in it. */
export interface LaneSetup {
  /** The first that is shown owns the vertical axis. */
  channelIds: string[]
  /** Its share of the plot's height, beside the 1 of a lane that was never resized. */
  height: number
  /** On the ECG paper grid. */
  paper: boolean
}

/**
 * How the user has arranged the plot. It is plain JSON, keyed by channel id, and holds only what was changed.
 * It may name channels that are absent: they take their places when they appear.
 */
export interface LaneLayout {
  /** From the top. A channel that is in none has a lane of its own below them. */
  lanes: LaneSetup[]
  shown: Record<string, boolean | undefined>
  /** A place in the theme's trace colours, so that it suits both themes. */
  colours: Record<string, number | undefined>
  /** Channels that are not here scale themselves. */
  scales: Record<string, Range | undefined>
  /** A file with no rate counts samples, whatever this says. */
  axis: 'seconds' | 'time-of-day'
}

export const defaultLayout = (): LaneLayout => ({ lanes: [], shown: {}, colours: {}, scales: {}, axis: 'seconds' })

const laneFor = (channelId: string): LaneSetup => ({ channelIds: [channelId], height: 1, paper: false })

/** The lanes, and one more for each of the channels that they leave out. */
export function withLanesFor(lanes: readonly LaneSetup[], channelIds: readonly string[]): LaneSetup[] {
  const placed = new Set(lanes.flatMap((lane) => lane.channelIds))
  return [...lanes, ...channelIds.filter((id) => !placed.has(id)).map(laneFor)]
}

const without = (lanes: readonly LaneSetup[], channelId: string): LaneSetup[] =>
  lanes
    .map((lane) => ({ ...lane, channelIds: lane.channelIds.filter((id) => id !== channelId) }))
    .filter(({ channelIds }) => channelIds.length > 0)

/** The lanes with a channel moved into the lane of another. */
export function overlaid(lanes: readonly LaneSetup[], channelId: string, onId: string): LaneSetup[] {
  if (channelId === onId) return [...lanes]
  return without(withLanesFor(lanes, [onId]), channelId).map((lane) =>
    lane.channelIds.includes(onId) ? { ...lane, channelIds: [...lane.channelIds, channelId] } : lane,
  )
}

export type Side = 'above' | 'below'

/** The lanes with the lane of one channel moved next to that of another. */
export function moved(lanes: readonly LaneSetup[], channelId: string, side: Side, ofId: string): LaneSetup[] {
  const moving = lanes.filter(({ channelIds }) => channelIds.includes(channelId))
  const others = lanes.filter((lane) => !moving.includes(lane))
  const at = others.findIndex(({ channelIds }) => channelIds.includes(ofId))
  return at < 0 ? [...lanes] : others.toSpliced(side === 'above' ? at : at + 1, 0, ...moving)
}

/** The lanes with a channel in one of its own, next to where it was. */
export const separated = (lanes: readonly LaneSetup[], channelId: string, side: Side): LaneSetup[] =>
  lanes.flatMap((lane) => {
    if (!lane.channelIds.includes(channelId) || lane.channelIds.length === 1) return [lane]
    const parts = [...without([lane], channelId), laneFor(channelId)]
    return side === 'below' ? parts : parts.reverse()
  })
