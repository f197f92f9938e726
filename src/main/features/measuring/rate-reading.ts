import type { Method } from '@shared/analysis/method'
import { FAULTS } from '@shared/analysis/quality'
import { isRhythmLead } from '@shared/model/ecg-leads'
import type { Reading } from '@shared/model/reading'
import { brokeAfter, sampleAge, STALE_SECONDS } from '../../workbench/sample-age'
import { rateAt } from './rates'
import type { Channel } from '../../recording/channel'
import type { View } from '../../workbench/workbench'
import type { Measured } from './measured-channels'

export function rateReading(view: View, channel: Channel, method: Method, measured: Measured | undefined): Reading {
  const { quantity, label } = method
  const { id, sourceId, name } = channel
  const hasTwin = view.session.channels.some((other) => other !== channel && other.role === channel.role)
  // Live sources keep their own clocks, so each is read at its own newest sample.
  const time = view.live ? channel.lastTime : view.position
  const { age, stale } = sampleAge(channel, view)
  const reading = {
    id: `${id}:${quantity}`,
    sourceId,
    quantity,
    label: hasTwin ? `${label} (${name})` : label,
    unit: '/min',
    decimals: 0,
  }
  const blank = (reason: string): Reading => ({ ...reading, value: null, reason, age })

  if (stale) return blank('No samples are coming.')
  // That is no fault of the signal: a rate takes a few marks.
  const tooEarly = view.live ? `Counting ${method.kind}s…` : `Too few ${method.kind}s up to here.`
  if (!measured) return blank(tooEarly)
  const { measurement, pass } = measured
  if (pass.reached < time - STALE_SECONDS) return blank(pass.cancelled ? 'Measuring was cancelled.' : 'Measuring…')
  const { rate, reason, lastMark, error } = rateAt(measurement, time)
  if (reason !== null) return blank(reason === FAULTS.short ? tooEarly : reason)
  if (view.live && (lastMark ?? time) <= brokeAfter(channel, view))
    return blank(channel.lastTime > brokeAfter(channel, view) ? tooEarly : 'No samples are coming.')
  return { ...reading, value: rate, error, age: view.silence(sourceId) + time - (lastMark ?? time) }
}

interface ChannelReading {
  readonly channel: Channel
  readonly reading: Reading
}

/** Lower is better: a lead that gives a rate, then lead II, then one that is an ECG by its own name. */
const rank = ({ channel, reading }: ChannelReading): number =>
  (reading.value === null ? 4 : 0) + (isRhythmLead(channel.name) ? 0 : 2) + Number(channel.isImpliedLead)

/** A source's leads see one heart, so one has the big readout. The others stay open to alarms and logs. */
export function withOneHeartRateEach(all: readonly ChannelReading[]): Reading[] {
  const leads = all
    .filter(({ channel }) => channel.role === 'ecg' && !channel.computed)
    .sort((one, other) => rank(one) - rank(other))
  return all.map((entry) => {
    const best = leads.find(({ channel }) => channel.sourceId === entry.channel.sourceId)
    return entry !== best && leads.includes(entry) ? { ...entry.reading, minor: true } : entry.reading
  })
}
