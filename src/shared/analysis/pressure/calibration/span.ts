import type { CalibrationPoint } from '../../../model/calibration'
import { formatNumber } from '../../../util/format'

// With less, noise or one step of the converter takes up the whole of a usual error limit.
const MIN_SPAN_IN_NOISE = 50

/** Why two points give no usable span; null if they do. */
export function spanFault(zero: CalibrationPoint, span: CalibrationPoint): string | null {
  const change = Math.abs(span.raw - zero.raw)
  const noise = Math.max(zero.noise ?? 0, span.noise ?? 0, (span.resolution ?? 0) / Math.sqrt(12))
  if (change > MIN_SPAN_IN_NOISE * noise) return null
  return `The span is lost in noise: the reading has moved by ${formatNumber(change, 3)}, with a noise of ${formatNumber(noise, 2)}. If the reference shows the pressure, the hose is blocked or the sensor is not connected.`
}
