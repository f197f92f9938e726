import { type Verification, verdictOf } from '../../analysis/pressure/calibration/verification'
import { type Calibration, leakPasses, type LeakResult } from '../../model/calibration'
import { localMinute, NO_VALUE } from '../../util/format'

export const METHOD_NAMES: Readonly<Record<Calibration['method'], string>> = {
  'two-point': 'Two-point',
  'least-squares': 'Least squares',
  're-zero': 'Re-zero',
  verification: 'Verification',
  entered: 'Entered coefficients',
}

export const SIMULATED_ON_REAL =
  'The calibration was made on the simulator, and this signal is not simulated. Its pressures cannot be trusted.'

export const describeFailure = ({ createdAt }: Calibration): string =>
  `The sensor failed a check with this gain on ${localMinute(createdAt)}, and this line has not passed since.`

/** The tests that decide the verdict, a sentence each: all of them for a pass, else those that did not pass. */
export const groundsOf = ({ pass, tests }: Verification): string[] =>
  tests
    .filter((test) => pass === true || test.pass !== true)
    .map((test) => `${test.name}: ${verdictOf(test.pass)}. ${test.reason}`)

/** To two decimals, and never `-0.00`. */
export const hundredths = (value: number | null): string =>
  value === null ? NO_VALUE : (Math.round(value * 100) / 100 + 0).toFixed(2)

/** Never `-0.000`. */
export const toDecimals = (value: number, decimals: number): string =>
  (Number(value.toFixed(decimals)) + 0).toFixed(decimals)

export const signed = (value: number | null): string =>
  (value !== null && value >= 0.005 ? '+' : '') + hundredths(value)

export const describeLeak = (leak: LeakResult): string =>
  `${leakPasses(leak) ? 'Pass' : 'Fail'}: ${hundredths(leak.rate)} mmHg/min from ${leak.start.toFixed(0)} mmHg over ${leak.seconds} s (limit ${leak.limit} mmHg/min)`

/** The figures of a verification, as the window, the certificate and the command line all list them. */
export function verificationFacts(
  verification: Verification,
  { unit, leak, inBoard }: Calibration,
  /** Stands for a missing figure, in place of what it would need. */
  undetermined?: string,
): [name: string, value: string][] {
  const { tests, maxError, asFoundMaxError, asFoundPass, nonLinearity, hysteresis, uncertainty } = verification
  const size = (value: number | null, otherwise: string): string =>
    value === null ? otherwise : `${hundredths(value)} ${unit}`
  const asFound = asFoundPass === null ? '' : asFoundPass ? ', within the limit' : ', outside the limit'
  return [
    ['Largest error, as left', size(tests[0].pass === null ? null : maxError, 'not verified')],
    [
      'Largest error, as found',
      size(asFoundMaxError, inBoard ? 'does not apply' : 'no previous calibration') + asFound,
    ],
    ['Non-linearity', size(nonLinearity, undetermined ?? 'needs three pressures')],
    ['Hysteresis', size(hysteresis, undetermined ?? 'needs a pressure from both sides')],
    [
      `Uncertainty (k = ${uncertainty.coverage})`,
      size(uncertainty.expanded, undetermined ?? 'needs the reference’s uncertainty'),
    ],
    ['Leak test', leak ? describeLeak(leak) : 'not done'],
  ]
}
