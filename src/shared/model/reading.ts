import { NO_VALUE } from '../util/format'

/** A live value: shown as a big readout, and open to alarms and scheduled logging. */
export interface Reading {
  /** Stable while the source stays, such as `s1/ecg:heart-rate`. */
  readonly id: string
  readonly sourceId: string
  /** What is measured: `heart-rate`, `breath-rate`, `pressure`, `temperature`, `loss`, `contact`, ... */
  readonly quantity: string
  readonly label: string
  readonly unit: string
  /** Null when the signal allows no value; `reason` then says why. */
  readonly value: number | null
  readonly reason?: string
  /** Shown in place of the number, for states such as contact. */
  readonly text?: string
  /** The error or resolution, as ± in `unit`. */
  readonly error?: number
  readonly decimals: number
  /** Seconds since the data that the value rests on. */
  readonly age: number
  /** The result of a single measurement, whose age is shown wherever it is. */
  readonly oneOff?: boolean
  /** Kept out of the strip of big readouts. */
  readonly minor?: boolean
}

/** The value with its unit, or the state that it stands for. */
export function readingText({ value, text, decimals, unit }: Reading): string {
  if (value === null) return NO_VALUE
  // What rounds to zero has no sign.
  return text ?? `${value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '')} ${unit}`.trim()
}
