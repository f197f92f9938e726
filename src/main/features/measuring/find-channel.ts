import { Filter, highPass, lowPass } from '@shared/analysis/filters'
import type { Method } from '@shared/analysis/method'
import type { Role } from '@shared/model/channel'
import type { Channel } from '../../recording/channel'
import type { Session } from '../../recording/session'
import type { Job } from '../../system/job'
import { Measurement } from './measurement'
import { measureSpan } from './rates'

// A channel is judged by this much of its middle.
const TRIAL_SECONDS = 300
const TRIAL_SAMPLES = 1_000_000
// An earlier channel is taken over the best one if it scores this share of it.
const AS_GOOD = 0.8
// Power below this share of a band's lower edge is drift, and is left out of a channel's score.
const DRIFT = 1 / 8

/** Leaves out leads such as V1 where their source has a channel that is an ECG by its own name or role. */
export const withoutImpliedLeads = (channels: readonly Channel[]): Channel[] =>
  channels.filter(
    ({ isImpliedLead, sourceId }) =>
      !isImpliedLead ||
      !channels.some((other) => other.sourceId === sourceId && other.role === 'ecg' && !other.isImpliedLead),
  )

/** The channels that may hold a role's signal: those that have the role, else those that have none, else the first. */
export function candidatesFor({ channels }: Session, role: Role): Channel[] {
  const having = (wanted: Role): Channel[] => withoutImpliedLeads(channels).filter((channel) => channel.role === wanted)
  return [having(role), having('none')].find(({ length }) => length > 0) ?? channels.slice(0, 1)
}

/** A warning that names the chosen channel, unless there was only one or its name decided. */
export function choiceRemark(session: Session, chosen: Channel, role: Role): string[] {
  const { channels } = session
  const named = channels.find((channel) => channel.role === role && !channel.isImpliedLead)
  if (channels.length === 1 || chosen === named) return []
  return [`"${chosen.name}" was measured, of ${channels.length} channels. Choose another with --channel.`]
}

const power = (values: Float64Array): number => values.reduce((sum, value) => sum + value * value, 0)

/** Any rhythm gives marks. The share of the power within the method's band tells a pulse from a breath or a complex. */
function bandShare(values: Float64Array, rate: number, [low, high]: Method['band']): number {
  const whole = power(new Filter(highPass(DRIFT * low, rate)).apply(values.slice()))
  const band = [...highPass(low, rate, 4), ...lowPass(Math.min(high, 0.45 * rate), rate, 4)]
  return power(new Filter(band).apply(values.slice())) / whole
}

/** A flag or a rate that a sketch prints beside its signal follows the beats too, but seldom changes. */
const changingShare = (values: Float64Array): number =>
  values.filter((value, at) => value !== values[at - 1]).length / values.length

async function scoreOf(session: Session, channel: Channel, method: Method, job: Job): Promise<number> {
  const rate = channel.sampleRate
  if (rate === null || rate < method.minimumRate) return 0
  const length = Math.min(channel.length, TRIAL_SAMPLES, Math.round(TRIAL_SECONDS * rate))
  const first = (channel.length - length) >> 1
  const measurement = new Measurement(session, channel, method)
  try {
    for (const block of channel.blocks(first, first + length)) {
      measurement.consume(block)
      await job.checkpoint(0)
    }
    measurement.finish()
    const { reason, coverage } = measureSpan(measurement, channel.timeAt(first), channel.timeAt(first + length - 1))
    if (reason !== null) return 0
    if (channel.role === method.role) return coverage
    const values = channel.read(first, first + length).filter(Number.isFinite)
    const likeness = Math.min(1, bandShare(values, rate, method.band) / method.ampleBandShare)
    return coverage * likeness * Math.min(1, 4 * changingShare(values))
  } finally {
    measurement.close()
  }
}

/** The candidate that holds the method's signal best; the first, if none gives a rate. */
export async function findChannel(
  session: Session,
  candidates: readonly Channel[],
  method: Method,
  job: Job,
): Promise<Channel> {
  if (candidates.length === 1) return candidates[0]
  const scores: number[] = []
  for (const channel of candidates) scores.push((await scoreOf(session, channel, method, job)) || 0)
  const best = Math.max(...scores)
  return candidates[scores.findIndex((score) => score >= AS_GOOD * best)]
}
