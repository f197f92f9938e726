import type { Method } from '@shared/analysis/method'
import { FAULTS } from '@shared/analysis/quality'
import type { Reading } from '@shared/model/reading'
import { rateAt } from './rates'
import type { Channel } from '../../recording/channel'
import type { View } from '../../workbench/workbench'
import type { Measured } from './measured-channels'

// A rate is blanked once its channel has had no sample for this long.
export const STALE_SECONDS = 3

export function rateReading(view: View, channel: Channel, method: Method, measured: Measured | undefined): Reading {
  const { quantity, label } = method
  const { id, sourceId, name } = channel
  const hasTwin = view.session.channels.some((other) => other !== channel && other.role === channel.role)
  // Live sources keep their own clocks, so each is read at its own newest sample.
  const time = view.live ? channel.lastTime : view.position
  const [, end] = channel.indexRange(time, time)
  const sinceSample = Math.max(view.silence(sourceId), end > 0 ? time - channel.timeAt(end - 1) : 0)
  const reading = {
    id: `${id}:${quantity}`,
    sourceId,
    quantity,
    label: hasTwin ? `${label} (${name})` : label,
    unit: '/min',
    decimals: 0,
  }
  const blank = (reason: string): Reading => ({ ...reading, value: null, reason, age: sinceSample })

  if (sinceSample > STALE_SECONDS) return blank('No samples are coming.')
  if (!measured) return blank(FAULTS.short)
  const { measurement, pass } = measured
  if (pass.reached < time - STALE_SECONDS) return blank(pass.cancelled ? 'Measuring was cancelled.' : 'Measuring…')
  const { rate, reason, lastMark, error } = rateAt(measurement, time)
  if (reason !== null) return blank(reason)
  return { ...reading, value: rate, error, age: view.silence(sourceId) + time - (lastMark ?? time) }
}
