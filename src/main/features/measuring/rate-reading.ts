import type { Method } from '@shared/analysis/method'
import { FAULTS } from '@shared/analysis/quality'
import type { Reading } from '@shared/model/reading'
import { sampleAge, STALE_SECONDS } from '../../workbench/sample-age'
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
  if (!measured) return blank(FAULTS.short)
  const { measurement, pass } = measured
  if (pass.reached < time - STALE_SECONDS) return blank(pass.cancelled ? 'Measuring was cancelled.' : 'Measuring…')
  const { rate, reason, lastMark, error } = rateAt(measurement, time)
  if (reason !== null) return blank(reason)
  return { ...reading, value: rate, error, age: view.silence(sourceId) + time - (lastMark ?? time) }
}
