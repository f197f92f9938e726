import type { Reading } from '@shared/model/reading'
import { DS1822_RANGE } from '@shared/protocols/ppg-monitor/ds1822'
import { recentMean } from '../live-values/channel-levels'
import type { View } from '../../workbench/workbench'
import { type Monitor, type Outcome, readingOf } from './monitor'

export function temperatureReadings(view: View, monitor: Monitor): Reading[] {
  const channel = monitor.column('temperatureColumn')
  if (!channel) return []
  const { mean, age } = recentMean(channel, view)
  const [low, high] = DS1822_RANGE
  const outcome = (): Outcome => {
    if (mean === null) return 'No samples are coming.'
    if (monitor.isDevice && channel.unit === '°C' && (mean < low || mean > high))
      return `Outside ${low} to ${high} °C. Check the sensor, and how the temperature comes.`
    return { value: mean, error: monitor.settings.temperatureError }
  }
  return [
    readingOf(
      channel,
      { quantity: 'temperature', label: 'Temperature', unit: channel.unit, decimals: 1 },
      outcome(),
      age,
    ),
  ]
}
