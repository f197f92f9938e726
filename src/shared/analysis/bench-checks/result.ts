/** One measured figure and the value that the datasheet gives for it. */
export type Finding = {
  readonly label: string
  readonly unit: string
  /** Null where the signal gave none. */
  readonly measured: number | null
  readonly expected: number
  /** The range that passes; null for a figure that is only shown. */
  readonly limits: readonly [low: number, high: number] | null
}

export type Outcome = {
  /** `open` while there is too little to judge. */
  readonly verdict: 'pass' | 'fail' | 'open'
  readonly summary: string
  readonly findings: readonly Finding[]
}

export const passes = ({ measured, limits }: Finding): boolean =>
  limits === null || (measured !== null && measured >= limits[0] && measured <= limits[1])

export const within = (expected: number, share: number): Pick<Finding, 'expected' | 'limits'> => ({
  expected,
  limits: [expected * (1 - share), expected * (1 + share)],
})

export function judged(findings: readonly Finding[], passed: string, hint: string): Outcome {
  const failed = findings.filter((finding) => !passes(finding)).map(({ label }) => label)
  return failed.length === 0
    ? { verdict: 'pass', summary: passed, findings }
    : { verdict: 'fail', summary: `Out of limits: ${failed.join(', ')}. ${hint}`, findings }
}

/** One channel's samples in mV, NaN where lost. */
export interface CheckedSignal {
  readonly name: string
  readonly millivolts: Float64Array
  readonly gain: number
}

export const presentIn = (values: Float64Array): Float64Array => values.filter((value) => !Number.isNaN(value))
