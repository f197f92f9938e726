import type { TrafficEvent } from '../../model/event'
import { CHIP_BYTES } from './slot'

// A garbled line may give an address beyond the monitor's chip. A larger chip gives more of them than both of these.
const STRAY_ADDRESSES = 3
const STRAY_SHARE = 0.05

/** Whether a log's events fit the monitor's chip, and its slots are mostly readings that a person could have. */
export function isMonitorTraffic(events: readonly TrafficEvent[]): boolean {
  const fields = events.map((event) => event.fields ?? {})
  const readings = fields.filter(({ systolic, diastolic }) => {
    return Number(diastolic) > 0 && Number(systolic) > Number(diastolic) && Number(systolic) < 300
  })
  const invalid = fields.filter(({ status }) => status === 'invalid')
  const beyond = fields.filter(({ address }) => Number(address) >= CHIP_BYTES)
  const fits = beyond.length <= Math.max(STRAY_ADDRESSES, STRAY_SHARE * fields.length)
  return fits && readings.length > 0 && readings.length * 4 >= invalid.length
}
