import type { AlarmLimits } from '@shared/api/alarms'
import type { Reading } from '@shared/model/reading'

const BY_QUANTITY: Readonly<Record<string, Partial<AlarmLimits>>> = {
  'heart-rate': { low: 50, high: 120, hysteresis: 2 },
  'pulse-rate': { low: 50, high: 120, hysteresis: 2 },
  'pulse-count': { low: 50, high: 120 },
  'breath-rate': { low: 6, high: 30, hysteresis: 1 },
  spo2: { low: 90, hysteresis: 1 },
  // The pulse monitor's thermometer measures the room.
  temperature: { low: 10, high: 40, hysteresis: 0.2 },
  pressure: { high: 280, hysteresis: 5, delaySeconds: 0 },
  battery: { low: 20 },
  loss: { high: 1, hysteresis: 0.5 },
  contact: { low: 1, delaySeconds: 1 },
}

/** Where the form starts for a new alarm. */
export function usualLimits({ quantity, unit }: Reading): AlarmLimits {
  const usual = quantity === 'temperature' && /[FK]/.test(unit) ? {} : BY_QUANTITY[quantity]
  return { low: null, high: null, allowance: 'sure', hysteresis: 0, delaySeconds: 5, ...usual }
}

export const ALLOWANCES = [
  { value: 'sure', label: 'Out of range by more than its error' },
  { value: 'possible', label: 'Within its error of a limit, or past it' },
  { value: 'none', label: 'Out of range, whatever its error' },
] as const
