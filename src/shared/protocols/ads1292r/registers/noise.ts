import { RATES } from './description'

// Typical input-referred noise with shorted inputs at 25 °C, from TI's datasheet SBAS502C, as µV RMS and
// µV peak to peak. A row for each data rate; a column for each of these gains.
const COLUMN_GAINS = [1, 2, 3, 4, 6, 8, 12]

// prettier-ignore
const AT_3_VOLTS = [
  [[1.5, 10.3], [0.8, 5.6], [0.6, 4.1], [0.5, 3.4], [0.5, 3.0], [0.4, 2.6], [0.4, 2.5]],
  [[2.2, 14.4], [1.2, 7.5], [0.9, 5.5], [0.8, 5.0], [0.7, 4.1], [0.6, 3.9], [0.5, 3.5]],
  [[3.0, 18.9], [1.7, 10.9], [1.3, 7.7], [1.1, 6.6], [0.9, 5.6], [0.8, 5.5], [0.8, 5.0]],
  [[4.6, 30.8], [2.5, 15.6], [1.9, 12.0], [1.6, 10.3], [1.3, 8.7], [1.2, 7.6], [1.1, 6.9]],
  [[10.1, 99], [5.3, 48], [3.7, 31], [2.9, 23], [2.2, 16], [2.0, 14], [1.7, 11]],
  [[55.2, 563], [26.0, 265], [17.0, 173], [12.2, 124], [7.5, 77], [5.5, 56], [3.5, 36]],
  [[287.3, 2930], [144.1, 1470], [91.9, 937], [66.8, 681], [42.7, 436], [31.3, 319], [20.1, 205]],
]

// prettier-ignore
const AT_5_VOLTS = [
  [[1.6, 10.2], [0.9, 5.4], [0.6, 4.2], [0.5, 3.6], [0.5, 3.0], [0.4, 2.7], [0.4, 2.6]],
  [[2.2, 13.3], [1.2, 8.1], [0.9, 5.7], [0.7, 4.8], [0.6, 4.0], [0.6, 3.8], [0.5, 3.4]],
  [[3.1, 18.9], [1.7, 10.6], [1.3, 8.4], [1.1, 7.4], [0.9, 6.0], [0.8, 5.3], [0.8, 5.2]],
  [[4.9, 31.9], [2.7, 17.9], [2.0, 13.3], [1.6, 11.0], [1.4, 8.8], [1.2, 8.1], [1.1, 6.9]],
  [[15.5, 167], [7.5, 80], [5.1, 53], [3.9, 38], [2.8, 24], [2.3, 18], [1.9, 14]],
  [[89.6, 959], [45.0, 481], [28.7, 307], [20.7, 222], [13.3, 142], [9.3, 100], [5.9, 63]],
  [[460.1, 4923], [229.0, 2450], [149.3, 1598], [111.8, 1196], [71.5, 765], [52.3, 560], [33.8, 362]],
]

export interface Noise {
  readonly rms: number
  readonly peakToPeak: number
}

/** In µV. One table is for a 3 V supply and the 2.42 V reference, the other for 5 V and 4.033 V. */
export function datasheetNoise(rate: number, gain: number, highReference: boolean): Noise | null {
  const row = (highReference ? AT_5_VOLTS : AT_3_VOLTS)[RATES.findIndex((listed) => listed === rate)]
  const cell = row?.[COLUMN_GAINS.indexOf(gain)]
  return cell ? { rms: cell[0], peakToPeak: cell[1] } : null
}
