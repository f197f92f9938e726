export const NO_VALUE = '–'

/** A number to so many significant digits. Digits before the point are never rounded away. */
export function formatNumber(value: number | null, digits = 5): string {
  if (value === null || !Number.isFinite(value)) return NO_VALUE
  if (Math.abs(value) >= 10 ** digits && Math.abs(value) < 1e15) return value.toFixed(0)
  return String(Number(value.toPrecision(digits)))
}

export function withUnit(value: number | null, unit: string, digits = 5): string {
  const text = formatNumber(value, digits)
  return text === NO_VALUE || unit === '' ? text : `${text} ${unit}`
}

/** An error with the decimals of its value. It is rounded up, unless rounding down takes off under 5 %. */
export function formatError(error: number, decimals: number): string {
  const steps = error * 10 ** decimals
  const rounded = Math.floor(steps) > 0.95 * steps ? Math.round(steps) : Math.ceil(steps)
  return `± ${(rounded / 10 ** decimals).toFixed(decimals)}`
}

/** A position on the time axis, as `m:ss` or `h:mm:ss`. */
export function formatClock(seconds: number, decimals = 0): string {
  const total = Number(Math.abs(seconds).toFixed(decimals))
  const hours = Math.floor(total / 3600)
  const minutes = String(Math.floor(total / 60) % 60)
  const rest = (total % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, '0')
  const sign = seconds < 0 && total > 0 ? '-' : ''
  return hours > 0 ? `${sign}${hours}:${minutes.padStart(2, '0')}:${rest}` : `${sign}${minutes}:${rest}`
}

/** A length of time in the unit that suits it. */
export function formatDuration(seconds: number): string {
  const size = Math.abs(seconds)
  if (size >= 7200) return withUnit(seconds / 3600, 'h', 3)
  if (size >= 120) return withUnit(seconds / 60, 'min', 3)
  if (size >= 1 || size === 0) return withUnit(seconds, 's', 4)
  return size >= 1e-3 ? withUnit(seconds * 1e3, 'ms', 4) : withUnit(seconds * 1e6, 'µs', 4)
}

export function formatBytes(count: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB']
  const step = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, count)) / 3))
  return withUnit(count / 1000 ** step, units[step], 3)
}

export function plural(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`
}

/** The local date and time as `2026-01-31 14:05:09`, which reads the same in every country and sorts. */
export const localSecond = (time: number | string): string => new Date(time).toLocaleString('sv-SE')

export const localMinute = (time: number | string): string => localSecond(time).slice(0, -3)
