import { isTableFormat, type TableDetails } from '@shared/api/table'
import { formatNumber, plural, withUnit } from '@shared/util/format'
import type { Session } from '../../../recording/session'
import { addInputFlags, type InputFlags, withInput } from '../input'
import type { CliCommand } from '../main'
import { print, printJson, table } from '../output'

/** From the first sample to the end of the last one's period. */
function durationOf(session: Session): number | null {
  const sampled = session.channels.filter(({ length, spec }) => length > 0 && !spec.minor)
  if (sampled.some(({ untimed }) => untimed)) return null
  if (sampled.length === 0) return session.end > 0 || session.format === 'mcap' ? session.end : null
  const ends = sampled.map(
    (channel) => channel.lastTime + 1 / (channel.spec.frameRate ?? channel.sampleRate ?? Infinity),
  )
  return Number((Math.max(...ends) - session.origin).toFixed(9))
}

function describe(session: Session) {
  const sources = [...session.sources.values()]
  const problems = sources.reduce((total, source) => total + source.problems, 0)
  const faults = session.channels.flatMap(({ samples }) => samples.timeFault ?? [])
  const rejected = problems > 0 ? [`${plural(problems, 'problem')} in the input; "vitalbench decode" lists them.`] : []
  const table = isTableFormat(session.format) ? (session.details as TableDetails | null) : null
  return {
    format: session.format,
    duration: durationOf(session),
    complete: session.complete,
    lostSamples: Math.max(0, ...session.channels.map(({ samples }) => samples.lost)),
    warnings: [...new Set([...session.warnings, ...faults, ...rejected])],
    channels: session.channels.map((channel) => {
      const { name, unit, sampleRate, samples, lostSamples, role, sourceId } = channel.summary()
      return { name, unit, sampleRate, samples, lostSamples, role, source: sourceId }
    }),
    startTime:
      session.startedAtMs === null ? null : new Date(session.startedAtMs + session.origin * 1000).toISOString(),
    sources: sources.map(({ id, description, bytesReceived }) => ({ id, ...description, bytesReceived })),
    events: session.events.length,
    problems,
    markers: session
      .sortedMarkers()
      .map(({ time, label, duration }) => ({ time: time - session.origin, label, duration })),
    note: session.note,
    sheet: table?.sheet,
    leftOut: table?.leftOut ?? [],
  }
}

function asText(info: ReturnType<typeof describe>): string {
  const facts = [
    ['Format', info.format + (info.complete ? '' : ' (incomplete)')],
    ...(info.sheet === undefined ? [] : [['Sheet', info.sheet]]),
    ['Start', info.startTime ?? 'unknown'],
    ['Duration', info.duration === null ? 'unknown' : withUnit(info.duration, 's', 7)],
    ...info.sources.flatMap(({ device, label }) => (device ? [['Source', `${device} (${label})`]] : [])),
    ['Events', `${info.events}, with ${plural(info.problems, 'problem')}`],
    ['Markers', String(info.markers.length)],
    ...info.leftOut.map((what, at) => [at === 0 ? 'Left out' : '', what]),
    ...(info.note ? [['Note', info.note]] : []),
  ]
  const channels = info.channels.map(({ name, unit, sampleRate, samples, lostSamples }, index) =>
    [index, name, unit, formatNumber(sampleRate, 6), samples, lostSamples].map(String),
  )
  const heading = ['#', 'Channel', 'Unit', 'Samples/s', 'Samples', 'Lost']
  return table(facts) + (channels.length > 0 ? `\n\n${table([heading, ...channels])}` : '')
}

export default ((program) => {
  addInputFlags(program.command('info <FILE>').description('read the whole file and describe it'))
    .option('--json', 'print JSON')
    .action((path: string, flags: InputFlags & { json?: boolean }) =>
      withInput(
        path,
        flags,
        (session) => (flags.json ? printJson(describe(session)) : print(asText(describe(session)))),
        { countOnly: true },
      ),
    )
}) satisfies CliCommand
