import type { Calibration } from '@shared/model/calibration'
import type { Reading } from '@shared/model/reading'
import type { Measurement } from '../measuring/measurement'
import { methodFor } from '../measuring/methods'
import type { MeasuredChannels } from '../measuring/measured-channels'
import { rateReading } from '../measuring/rate-reading'
import type { View } from '../../workbench/workbench'
import { HRV_FIGURES, PULSE_COUNT, pulseCount, variability } from './beat-readings'
import { GLUCOSE, glucoseFrom } from './glucose'
import { densityOver, OPTICAL_DENSITY, RATIO, ratioOver, recentBeats, SPO2, spo2From } from './light-readings'
import { type Monitor, type Outcome, type Quantity, readingOf } from './monitor'

/** The readings derived from the pulses. All are blank whenever the pulse rate is. */
export function pulseReadings(
  view: View,
  monitor: Monitor,
  channels: MeasuredChannels,
  fit: Calibration | null,
): Reading[] {
  const { pulse } = monitor
  const method = methodFor('ppg')
  if (!pulse || !method) return []
  const measured = channels.of(view.session, pulse)
  const rate = rateReading(view, pulse, method, measured)
  const time = view.live ? pulse.lastTime : view.position
  const unlessBlank = <Found>(measure: (measurement: Measurement) => Found): Found | string =>
    measured && rate.value !== null ? measure(measured.measurement) : (rate.reason ?? '')
  const reading = (quantity: Quantity, outcome: Outcome): Reading => readingOf(pulse, quantity, outcome, rate.age)

  const [red, infrared] = [monitor.column('redColumn'), monitor.column('infraredColumn')]
  const hrv = unlessBlank((measurement) => variability(measurement, time))
  const density = unlessBlank((measurement) => densityOver(recentBeats(measurement, time), infrared ?? pulse))
  const readings = [
    reading(
      PULSE_COUNT,
      unlessBlank((measurement) => pulseCount(measurement, time)),
    ),
    ...HRV_FIGURES.map((figure) => reading(figure, typeof hrv === 'string' ? hrv : hrv[figure.quantity])),
    reading(OPTICAL_DENSITY, density),
  ]
  if (red && infrared) {
    const ratio = unlessBlank((measurement) => ratioOver(recentBeats(measurement, time), red, infrared))
    readings.push(reading(SPO2, spo2From(ratio, monitor.settings)), reading(RATIO, ratio))
  }
  if (monitor.isDevice) readings.push(reading({ ...GLUCOSE, minor: fit === null }, glucoseFrom(density, fit)))
  return readings
}
