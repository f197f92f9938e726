import { meanOf } from '../../util/averages'
import { datasheetNoise } from '../../protocols/ads1292r/registers/noise'
import { type Finding, judged, type Outcome, presentIn, type CheckedSignal } from './result'

// The table is typical, not guaranteed, and rounded to 0.1 µV. Far less noise means a stuck converter.
const PASSING_SHARES = [0.5, 1.5] as const

function findingsOf({ name, millivolts, gain }: CheckedSignal, rate: number, highReference: boolean): Finding[] {
  const { rms = NaN, peakToPeak = NaN } = datasheetNoise(rate, gain, highReference) ?? {}
  const microvolts = presentIn(millivolts)
    .map((value) => 1000 * value)
    .sort()
  const mean = meanOf(microvolts)
  const ifAny = (value: number): number | null => (microvolts.length > 1 ? value : null)
  const deviation = Math.sqrt(meanOf(microvolts.map((value) => (value - mean) ** 2)))
  return [
    {
      label: `${name} RMS`,
      unit: 'µV',
      measured: ifAny(deviation),
      expected: rms,
      limits: [PASSING_SHARES[0] * rms, PASSING_SHARES[1] * rms],
    },
    {
      label: `${name} peak to peak`,
      unit: 'µV',
      measured: ifAny(microvolts[microvolts.length - 1] - microvolts[0]),
      expected: peakToPeak,
      limits: null,
    },
  ]
}

export function judgeShortedNoise(traces: readonly CheckedSignal[], rate: number, highReference: boolean): Outcome {
  const findings = traces.flatMap((trace) => findingsOf(trace, rate, highReference))
  const stuck = findings.some(({ measured, limits }) => limits && (measured ?? 0) < limits[0])
  const hint = stuck
    ? 'So little noise means a stuck or saturated converter: check the reference.'
    : 'Check the supply decoupling, the reference capacitor and the ground.'
  return judged(findings, 'The noise is in line with the datasheet.', hint)
}
