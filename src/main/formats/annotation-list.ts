import type { Channel } from '../recording/channel'
import type { ExportRequest } from './format'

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
  return [...session.sortedMarkers().map((marker) => ({ ...marker, kind: 'marker' })), ...found]
    .filter(({ time }) => time >= from && time <= to)
    .sort((one, other) => one.time - other.time)
}
