import type { PlotFrame } from '@shared/api/plot'
import type { Marker } from '@shared/model/event'
import type { Session } from '../../recording/session'

const MAX_MARKERS = 200
const COLUMNS_PER_BEAT = 3

/** Among a file's own annotations: a WFDB symbol, or a beat or breath of an earlier export. */
const isBeatLabel = ({ id, label }: Marker): boolean => /^a\d+$/.test(id) && /^(\S$|(beat|breath) )/.test(label)

/** One beat for each slot of time: the one with the rarest label, so that an ectopic beat shows at any zoom. */
function thinned(beats: readonly Marker[], slotSeconds: number): PlotFrame['beats'] {
  const counts = new Map<string, number>()
  for (const { label } of beats) counts.set(label, (counts.get(label) ?? 0) + 1)
  const countOf = ({ label }: Marker): number => counts.get(label) ?? 0
  const slots = new Map<number, Marker>()
  for (const beat of beats) {
    const slot = Math.floor(beat.time / slotSeconds)
    const other = slots.get(slot)
    if (!other || countOf(beat) < countOf(other)) slots.set(slot, beat)
  }
  return Array.from(slots.values(), ({ time, label }) => ({ time, label })).sort((one, other) => one.time - other.time)
}

/** The markers of [from, to], at `width` seconds to the pixel. Beats are thinned apart, so they crowd no marker out. */
export function markersWithin(
  session: Session,
  from: number,
  to: number,
  width: number,
): Pick<PlotFrame, 'markers' | 'beats'> {
  const markers: Marker[] = []
  const beats: Marker[] = []
  for (const marker of session.markers.values())
    if (marker.time >= from && marker.time <= to) (isBeatLabel(marker) ? beats : markers).push(marker)
  const stride = Math.ceil(markers.length / MAX_MARKERS)
  return { markers: markers.filter((_, at) => at % stride === 0), beats: thinned(beats, COLUMNS_PER_BEAT * width) }
}
