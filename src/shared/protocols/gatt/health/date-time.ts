export const DATE_TIME_BYTES = 7

const padded = (value: number, digits = 2): string => String(value).padStart(digits, '0')

/** Bluetooth's Date Time as text, and what it should be if it cannot exist. A zero year, month or day is unknown. */
export function readDateTime(bytes: Uint8Array): { text: string; expected: string | null } {
  const [low, high, month, day, hour, minute, second] = bytes
  const year = low + 256 * high
  const lastDay = month === 0 ? 31 : new Date(Date.UTC(year || 2000, month, 0)).getUTCDate()
  const rules: [holds: boolean, expected: string][] = [
    [year === 0 || (year >= 1582 && year <= 9999), 'a year from 1582 to 9999'],
    [month <= 12, 'a month up to 12'],
    [day <= lastDay, `a day up to ${lastDay}`],
    [hour <= 23 && minute <= 59 && second <= 59, 'a time up to 23:59:59'],
  ]
  return {
    text: `${padded(year, 4)}-${padded(month)}-${padded(day)} ${padded(hour)}:${padded(minute)}:${padded(second)}`,
    expected: rules.find(([holds]) => !holds)?.[1] ?? null,
  }
}
