import type { EventOf, Marker } from '@shared/model/event'
import type { Channel } from '../recording/channel'
import type { Session } from '../recording/session'
import type { Source } from '../recording/source'
import type { ExportRequest } from './format'

declare module '@shared/model/event' {
  interface DeclaredEvents {
    annotations: EventOf<'annotation', Pick<Marker, 'label' | 'duration'> & AnnotationDetails>
  }
}

/** What a WFDB annotation adds. */
type AnnotationDetails = Readonly<{ symbol?: string; beat?: boolean }>

/** A marker, or a beat or breath found on a channel. */
export interface ExportedAnnotation {
  /** On the session's axis. */
  readonly time: number
  readonly kind: string
  readonly label: string
  readonly duration?: number
  readonly channel?: Channel
}

/** The markers and the marks within the span, in order of time. */
export async function annotationsOf({ session, marks, from, to }: ExportRequest): Promise<ExportedAnnotation[]> {
  const found = (await marks()).flatMap(({ channel, kind, times }) =>
    Array.from(times, (time) => ({ time, kind, label: `${kind} ${channel.name}`, channel })),
  )
  // The beats of an earlier export come back as markers, and are replaced by those found now.
  const foundLabels = new Set(found.map(({ label }) => label))
  const markers = session.sortedMarkers().filter(({ label }) => !foundLabels.has(label))
  return [...markers.map((marker) => ({ ...marker, kind: 'marker' })), ...found]
    .filter(({ time }) => time >= from && time <= to)
    .sort((one, other) => one.time - other.time)
}

// Markers are kept in memory. A day of labelled beats is about 100,000.
const MAX_FILE_MARKERS = 500_000

/** A file's own annotation is a marker on the plot, and an event for `decode` and the traffic table. */
export function addFileAnnotation(
  session: Session,
  source: Source,
  marker: Omit<Marker, 'id'>,
  more: AnnotationDetails = {},
): void {
  const { time, label, duration } = marker
  source.event({ type: 'annotation', time, name: 'annotation', summary: label, fields: { label, duration, ...more } })
  if (session.markers.size < MAX_FILE_MARKERS) session.addMarker(marker)
  else session.warn(`Only the first ${MAX_FILE_MARKERS} annotations became markers; all are listed as events.`)
}
