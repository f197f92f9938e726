import type { TrafficEvent } from '../../model/event'
import { CHIP_BYTES } from './slot'

// A garbled line may give an address beyond the monitor's chip. A larger chip gives more of them than both of these.
const STRAY_ADDRESSES = 3
const STRAY_SHARE = 0.05

/** Whether a log's events fit the monitor's chip, and its slots are mostly readings that a person could have. */
export function isMonitorTraffic(events: readonly TrafficEvent[]): boolean {
  const readings = events
    .flatMap(({ type, fields }) => (type === 'reading' ? [fields] : []))
    .filter(({ systolic, diastolic }) => diastolic > 0 && systolic > diastolic && systolic < 300)
  const invalid = events.filter(({ type, fields }) => type === 'problem' && 'status' in fields)
  const beyond = events.filter(({ fields }) => fields && 'chip' in fields && (fields.address ?? 0) >= CHIP_BYTES)
  const fits = beyond.length <= Math.max(STRAY_ADDRESSES, STRAY_SHARE * events.length)
  return fits && readings.length > 0 && readings.length * 4 >= invalid.length
}
