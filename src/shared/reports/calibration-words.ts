import type { Verification } from '../analysis/calibration/verification'
import type { Calibration, LeakResult } from '../model/calibration'
import { NO_VALUE } from '../util/format'

export const METHOD_NAMES: Readonly<Record<Calibration['method'], string>> = {
  'two-point': 'Two-point',
  'least-squares': 'Least squares',
  're-zero': 'Re-zero',
  verification: 'Verification',
  entered: 'Entered coefficients',
}

export const NOT_VERIFIED = 'Fitted points alone prove nothing. Take a point at another pressure.'

/** To two decimals, and never `-0.00`. */
export const hundredths = (value: number | null): string =>
  value === null ? NO_VALUE : (Math.round(value * 100) / 100 + 0).toFixed(2)

export const signed = (value: number | null): string =>
  (value !== null && value >= 0.005 ? '+' : '') + hundredths(value)

export const leakPasses = ({ rate, limit }: LeakResult): boolean => rate <= limit

export const describeLeak = (leak: LeakResult): string =>
  `${leakPasses(leak) ? 'Pass' : 'Fail'}: ${hundredths(leak.rate)} mmHg/min from ${leak.start.toFixed(0)} mmHg over ${leak.seconds} s (limit ${leak.limit} mmHg/min)`

/** The figures of a verification, as the window, the certificate and the command line all list them. */
export function verificationFacts(verification: Verification, unit: string): [name: string, value: string][] {
  const { pass, maxError, asFoundMaxError, asFoundPass, nonLinearity, hysteresis, uncertainty } = verification
  const size = (value: number | null, otherwise: string): string =>
    value === null ? otherwise : `${hundredths(value)} ${unit}`
  const asFound = asFoundPass === null ? '' : asFoundPass ? ', within the limit' : ', outside the limit'
  return [
    ['Largest error, as left', size(pass === null ? null : maxError, 'not verified')],
    ['Largest error, as found', size(asFoundMaxError, 'no previous calibration') + asFound],
    ['Non-linearity', size(nonLinearity, 'needs three pressures')],
    ['Hysteresis', size(hysteresis, 'needs a pressure from both sides')],
    [`Uncertainty (k = ${uncertainty.coverage})`, size(uncertainty.expanded, 'needs the reference’s uncertainty')],
  ]
}
