export const HEALTH_FINDING_TITLES = {
  'too-short': 'Too short',
  'spare-bytes': 'Spare bytes',
  'reserved-bits': 'Reserved bits',
  'reserved-value': 'Reserved value',
  'impossible-value': 'Impossible value',
  'contact-unsupported': 'Contact without support',
  'impossible-date': 'Impossible date',
  'pressure-order': 'Pressures out of order',
  'wrong-property': 'Wrong property',
} as const
export type HealthFindingCode = keyof typeof HEALTH_FINDING_TITLES

/** One way in which a characteristic breaks its specification. */
export interface HealthFinding {
  readonly code: HealthFindingCode
  /** The label of the part at fault. */
  readonly field: string
  readonly expected: string
  readonly actual: string
}

export const findingText = ({ field, expected, actual }: HealthFinding): string =>
  `${field}: expected ${expected}, got ${actual}.`
