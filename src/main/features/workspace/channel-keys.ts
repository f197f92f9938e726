import type { KeptWorkspace } from './kept-workspaces'

/** The workspace with other keys for its channels. A channel whose key becomes null is left out. */
function rekeyed(
  { plot, panes, traffic, filters }: KeptWorkspace,
  keyOf: (key: string) => string | null,
): KeptWorkspace {
  const record = <Value>(old: Record<string, Value>): Record<string, Value> =>
    Object.fromEntries(
      Object.entries(old).flatMap(([oldKey, value]) => {
        const key = keyOf(oldKey)
        return key === null ? [] : [[key, value]]
      }),
    )
  const lanes = plot.lanes
    .map((lane) => ({ ...lane, channelIds: lane.channelIds.flatMap((id) => keyOf(id) ?? []) }))
    .filter(({ channelIds }) => channelIds.length > 0)
  return {
    plot: { ...plot, lanes, shown: record(plot.shown), colours: record(plot.colours), scales: record(plot.scales) },
    panes,
    traffic,
    filters: record(filters),
  }
}

/** One board's part of the bench. Its channels go by their names, as the source's id differs at the next connection. */
export const partOfBoard = (whole: KeptWorkspace, sourceId: string): KeptWorkspace =>
  rekeyed(whole, (id) => (id.startsWith(`${sourceId}/`) ? id.slice(sourceId.length + 1) : null))

/** Puts a board's lanes under the others. The first board on the bench also brings its panes and its time axis. */
export function withBoard(whole: KeptWorkspace, part: KeptWorkspace, sourceId: string, first: boolean): KeptWorkspace {
  const others = rekeyed(whole, (id) => (id.startsWith(`${sourceId}/`) ? null : id))
  const own = rekeyed(part, (name) => `${sourceId}/${name}`)
  const { panes, plot, traffic } = first ? own : others
  return {
    plot: {
      ...plot,
      lanes: [...others.plot.lanes, ...own.plot.lanes],
      shown: { ...others.plot.shown, ...own.plot.shown },
      colours: { ...others.plot.colours, ...own.plot.colours },
      scales: { ...others.plot.scales, ...own.plot.scales },
    },
    panes,
    traffic,
    filters: { ...others.filters, ...own.filters },
  }
}
