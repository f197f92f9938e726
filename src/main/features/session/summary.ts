import { basename } from 'node:path'
import type { FileSummary, SessionSummary, SourceSummary } from '@shared/api/session'
import type { Channel } from '../../recording/channel'
import type { ControlEntry } from '../../recording/entry'
import { markerIndex } from '../../recording/marker-index'
import type { Source } from '../../recording/source'
import { RateMeter } from '../../workbench/live/rate-meter'
import type { Replay } from '../../workbench/replay'
import type { View, Workbench } from '../../workbench/workbench'

const RATE_WINDOW_SECONDS = 10
// A rate that is set anew moves by more than this; one that is estimated, by less.
const NEW_RATE_SHARE = 0.1
// Slower samples leave the window with too few to go by.
const LOWEST_MEASURED_RATE = 0.5
const meters = new WeakMap<Channel, { meter: RateMeter; rate: number }>()

function measuredRate(channel: Channel, { live }: Workbench): number | null {
  const isAway = (live.sources.get(channel.sourceId)?.state ?? 'open') !== 'open'
  if (isAway) meters.delete(channel)
  if (isAway || channel.length === 0 || channel.computed) return null
  const rate = channel.sampleRate ?? 0
  const earlier = meters.get(channel)
  const holds = earlier && Math.abs(rate - earlier.rate) <= NEW_RATE_SHARE * rate
  const meter = holds ? earlier.meter : new RateMeter(RATE_WINDOW_SECONDS)
  meters.set(channel, { meter, rate })
  const measured = meter.measure(live.now(), channel.length - channel.samples.lost)
  return Math.max(rate, measured ?? 0) < LOWEST_MEASURED_RATE ? null : measured
}

const isUsersWork = (edit: ControlEntry): boolean =>
  edit.kind === 'marker' || edit.kind === 'note' || (edit.kind === 'setup' && edit.setup.formula !== undefined)

function summariseFile({ path, session, options, playing, speed, edits }: Replay): FileSummary {
  const { format, complete, details, origin: firstSampleTime } = session
  const unsavedEdits = edits.filter(isUsersWork).length
  return {
    path,
    name: basename(path),
    format,
    complete,
    options,
    details,
    firstSampleTime,
    playing,
    speed,
    unsavedEdits,
  }
}

function summariseSource(workbench: Workbench, view: View, source: Source): SourceSummary {
  const { id, bytesReceived, problems } = source
  const time = view.live || view.position >= view.session.end ? Infinity : view.position
  const state = Object.fromEntries([...source.states.keys()].map((name) => [name, source.stateAt({ name }, time)]))
  const link = view.live ? (workbench.live.sources.get(id)?.status(source.bytesOnLine) ?? null) : null
  const undecoded = link ? link.undecodedWarning !== null : source.undecoded
  return { id, ...source.description, bytesReceived, problems, undecoded, state, link }
}

export function summariseSession(workbench: Workbench): SessionSummary {
  const { view, replay } = workbench
  const { session, position } = view
  return {
    id: session.id,
    file: replay && summariseFile(replay),
    start: replay?.start ?? session.keptFrom,
    end: session.end,
    position,
    sources: [...session.sources.values()].map((source) => summariseSource(workbench, view, source)),
    channels: session.channels.map((channel) => channel.summary(view.live ? measuredRate(channel, workbench) : null)),
    events: session.events.length,
    markers: session.markers.size,
    beatLabels: markerIndex(session).beats.length,
    note: session.note,
    warnings: [...session.warnings],
  }
}
