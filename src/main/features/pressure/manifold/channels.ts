import type { Line } from '@shared/analysis/linear-fit'
import { Trace } from '@shared/analysis/pressure/calibration/holds/trace'
import { calibrationIn } from '@shared/model/calibration'
import { nameOnPort } from '@shared/reports/pressure/board-target'
import { GAUGE_UNIT_NAMES, GAUGE_UNITS, type GaugeUnit, gaugeUnitOf } from '@shared/model/pressure'
import { UserError } from '@shared/util/errors'
import { formatDuration } from '@shared/util/format'
import type { Channel } from '../../../recording/channel'
import { ComputedChannel } from '../../../recording/math/computed-channel'
import type { TimeSpan } from '../../../recording/common-span'
import type { Session } from '../../../recording/session'
import type { Job } from '../../../system/job'

export const MAX_RUN_SECONDS = 2 * 3600
/** In mmHg. Beyond it, a reading is a gauge's code for "out of range". */
const LARGEST_READING = 5000
const SENDING_SECONDS = 1
const BLOCK = 16_384

export interface ReferenceChannel {
  readonly channel: Channel
  readonly unit: GaugeUnit
  readonly trace: Trace
}

const isMadeFrom = (channel: Channel, sensor: Channel): boolean =>
  channel.id === sensor.id ||
  (channel instanceof ComputedChannel && channel.bound.inputs.some((input) => isMadeFrom(input, sensor)))

function unitOf(channel: Channel, stated: GaugeUnit | undefined): GaugeUnit {
  const own = gaugeUnitOf(channel)
  if (own && stated && own !== stated)
    throw new UserError(`The reference "${channel.name}" is in ${own}, not in ${stated}.`)
  const unit = own ?? (channel.unit === '' ? stated : undefined)
  if (unit) return unit
  throw new UserError(
    channel.unit === ''
      ? `The reference "${channel.name}" has no unit. State it (--unit): ${GAUGE_UNIT_NAMES.join(', ')}.`
      : `The reference "${channel.name}" is in ${channel.unit}, which is none of ${GAUGE_UNIT_NAMES.join(', ')}.`,
  )
}

/** A channel as the reference for these sensors, with an empty trace in mmHg. `stated` is for one with no unit. */
export function asReference(channel: Channel, sensors: readonly Channel[], stated?: GaugeUnit): ReferenceChannel {
  const own = sensors.find((sensor) => isMadeFrom(channel, sensor) || isMadeFrom(sensor, channel))
  if (own)
    throw new UserError(
      own.id === channel.id
        ? `"${own.name}" cannot be its own reference. Choose the gauge’s channel.`
        : `"${channel.name}" and "${own.name}" are computed one from the other, so one cannot be the other’s reference.`,
    )
  const unit = unitOf(channel, stated)
  const scale = GAUGE_UNITS[unit]
  return {
    channel,
    unit,
    trace: new Trace({ gain: channel.gain * scale, offset: channel.offset * scale }, LARGEST_READING),
  }
}

/** Readings that are in a unit of pressure already are their own as-found line. */
export function lineOfReadings({ spec }: Channel): Line | null {
  const unit = gaugeUnitOf(spec)
  return unit && { gain: GAUGE_UNITS[unit], offset: 0 }
}

export const placeOf = (session: Session, { name, sourceId }: Channel): string =>
  nameOnPort(name, session.sources.get(sourceId)?.description.label ?? sourceId)

/** Its name and, if another channel has the same, its port. */
export const distinctName = (session: Session, channel: Channel): string =>
  session.channels.some((other) => other !== channel && other.name === channel.name)
    ? placeOf(session, channel)
    : channel.name

/** What a certificate says of a sensor's channel. It is simulated also if the reference rests on the simulator. */
export function channelFacts(session: Session, channel: Channel, reference: ReferenceChannel | null) {
  const isSimulated = ({ sourceId }: Channel): boolean => session.sources.get(sourceId)?.description.simulated ?? false
  const gauge = reference?.channel
  const simulated = isSimulated(channel) || (!!gauge && (isSimulated(gauge) || !!calibrationIn(gauge.setup)?.simulated))
  return { channel: distinctName(session, channel), rawUnit: channel.spec.unit.slice(0, 24), simulated }
}

export const gaugeFacts = (session: Session, { channel, unit }: ReferenceChannel) => ({
  name: distinctName(session, channel).slice(0, 200),
  unit,
})

/** When a recording ended. Other files' dates cannot be relied on. */
export const measuredAt = ({ format, startedAtMs, end }: Session): string | undefined =>
  format === 'mcap' && startedAtMs ? new Date(startedAtMs + 1000 * end).toISOString() : undefined

/**
 * The part of a recording before any of these channels was sent its coefficients, or after all were: a board's
 * readings may change their meaning there. Null if none was.
 */
export function spanAroundSending(
  { events }: Session,
  channels: readonly Channel[],
  part: 'before' | 'after',
): TimeSpan | null {
  const times: number[] = []
  for (let index = 0; index < events.length; index++) {
    const event = events.groupAt(index).type === 'calibration-sent' ? events.at(index) : null
    if (event?.type !== 'calibration-sent') continue
    if (channels.some(({ sourceId, spec }) => sourceId === event.sourceId && spec.name === event.fields.channel))
      times.push(event.time)
  }
  if (times.length === 0) return null
  return part === 'before'
    ? { from: -Infinity, to: times[0] - SENDING_SECONDS }
    : { from: times[times.length - 1] + SENDING_SECONDS, to: Infinity }
}

/** One line cannot be right for the whole of such a channel in a file. */
export const changesItsMeaning = (session: Session, channel: Channel): boolean =>
  spanAroundSending(session, [channel], 'before') !== null

/** Fills the traces from a file, on the axis that its channels share. */
export async function readTraces(
  pairs: readonly { channel: Channel; trace: Trace }[],
  span: TimeSpan | null,
  job: Job,
): Promise<void> {
  const filled = pairs.filter(({ channel }) => channel.length > 0)
  const untimed = filled.find(({ channel }) => channel.untimed)?.channel
  if (untimed)
    throw new UserError(
      `"${untimed.name}" has no times, so its steady holds cannot be told. State the sample rate (--rate).`,
    )
  const start = Math.min(...filled.map(({ channel }) => channel.firstTime))
  const seconds = Math.max(...filled.map(({ channel }) => channel.lastTime)) - start
  if (seconds > MAX_RUN_SECONDS)
    throw new UserError(
      `The file lasts ${formatDuration(seconds)}, and a calibration ${formatDuration(MAX_RUN_SECONDS)} at most. Export the span that holds it.`,
    )
  for (const [at, { channel, trace }] of filled.entries()) {
    const [first, end] = channel.indexRange(
      Math.max(start, span?.from ?? start) - 1e-6,
      Math.min(start + seconds, span?.to ?? Infinity),
    )
    for (let from = first; from < end; from += BLOCK) {
      const to = Math.min(end, from + BLOCK)
      trace.add(channel.times(from, to), channel.readRaw(from, to), -start)
      await job.checkpoint((at + to / end) / filled.length)
    }
  }
}
