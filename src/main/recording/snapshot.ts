import type { ChannelSetup, ChannelSpec } from '@shared/model/channel'
import type { Marker } from '@shared/model/event'
import type { Session } from './session'
import type { Source } from './source'
import type { EventLogSnapshot } from './store/event-log'
import type { RecordLogSnapshot } from './store/record-log'
import type { SamplesSnapshot } from './store/samples'

/** All of a decoded session that is not in its pages. */
export interface SessionSnapshot {
  readonly facts: Pick<Session, 'format' | 'complete' | 'startedAtMs' | 'note' | 'details' | 'lastArrival'>
  readonly warnings: readonly string[]
  readonly markers: readonly Marker[]
  readonly setups: readonly (readonly [string, ChannelSetup])[]
  readonly events: EventLogSnapshot
  readonly sources: readonly {
    readonly id: string
    readonly facts: Pick<Source, 'description' | 'bytesReceived' | 'problems' | 'undecoded'>
    readonly states: readonly (readonly [string, RecordLogSnapshot])[]
  }[]
  readonly channels: readonly {
    readonly sourceId: string
    readonly spec: ChannelSpec
    readonly samples: SamplesSnapshot
  }[]
}

export function takeSnapshot(session: Session): SessionSnapshot {
  const { format, complete, startedAtMs, note, details, lastArrival } = session
  return {
    facts: { format, complete, startedAtMs, note, details, lastArrival },
    warnings: session.warnings,
    markers: [...session.markers.values()],
    setups: [...session.setups],
    events: session.events.snapshot(),
    sources: [...session.sources.values()].map(({ id, description, bytesReceived, problems, undecoded, states }) => ({
      id,
      facts: { description, bytesReceived, problems, undecoded },
      states: [...states].map(([name, log]) => [name, log.snapshot()] as const),
    })),
    channels: session.channels.map(({ sourceId, spec, samples }) => ({ sourceId, spec, samples: samples.snapshot() })),
  }
}

export function restoreSnapshot(session: Session, snapshot: SessionSnapshot): void {
  Object.assign(session, snapshot.facts)
  session.warnings.push(...snapshot.warnings)
  for (const marker of snapshot.markers) session.markers.set(marker.id, marker)
  for (const [id, setup] of snapshot.setups) session.setups.set(id, setup)
  session.events.restore(snapshot.events)
  for (const { id, facts, states } of snapshot.sources) {
    const source = Object.assign(session.sourceFor(id, facts.description.label), facts)
    for (const [name, log] of states) source.stateLog(name).restore(log)
  }
  for (const { sourceId, spec, samples } of snapshot.channels)
    session.declareChannel(sourceId, spec).samples.restore(samples)
}
