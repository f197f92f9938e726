import type { Hrv } from '@shared/analysis/hrv'
import { withUnit } from '@shared/util/format'

export const hrvRows = ({ meanNN, sdnn, rmssd, pnn50, intervals }: Hrv): string[][] => [
  ['Intervals', String(intervals)],
  ['Mean NN', withUnit(meanNN, 'ms', 4)],
  ['SDNN', withUnit(sdnn, 'ms', 4)],
  ['RMSSD', withUnit(rmssd, 'ms', 4)],
  ['pNN50', withUnit(pnn50, '%', 4)],
]
