import { MISFIT } from '@shared/api/pressure/gauge'
import { calibrationIn } from '@shared/model/calibration'
import type { Reading } from '@shared/model/reading'
import { sampleAge } from '../../workbench/sample-age'
import { mmHgPerUnit } from './oscillometry/cuff-channel'
import type { Channel } from '../../recording/channel'
import type { View } from '../../workbench/workbench'
import { isStalled, misfitOf, observe } from './gauge'

const MEAN_SECONDS = 0.25

export const pressureChannels = ({ session }: View): Channel[] =>
  session.channels.filter(({ role, length }) => role === 'pressure' && length > 0)

/** The pressure at the position shown, in mmHg. */
export function pressureReading(channel: Channel, view: View): Reading {
  const { id, sourceId, name } = channel
  const label = pressureChannels(view).length > 1 ? `Pressure (${name})` : 'Pressure'
  const reading = { id: `${id}:pressure`, sourceId, quantity: 'pressure', label, unit: 'mmHg', decimals: 1 }
  const { age } = sampleAge(channel, view)
  const scale = mmHgPerUnit(channel)
  const time = view.live ? channel.lastTime : view.position
  const [first, end] = channel.indexRange(time - MEAN_SECONDS, time)
  const recent = channel.statistics(Math.max(0, Math.min(first, end - 1)), end)
  const blank = (reason: string): Reading => ({ ...reading, age, value: null, reason })
  if (scale === null) return blank('Not calibrated')
  if (!recent || isStalled(channel, view)) return blank('No samples')
  if (view.live && observe(channel, view).problem?.fault) return blank('Clipped')
  if (misfitOf(calibrationIn(channel.setup), (recent.mean - channel.offset) / channel.gain)) return blank(MISFIT)
  return {
    ...reading,
    age,
    value: recent.mean * scale,
    error: Math.max(0.1, Number((recent.deviation * scale).toFixed(1))),
  }
}
