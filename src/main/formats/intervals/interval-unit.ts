import { UserError } from '@shared/util/errors'
import { formatNumber } from '@shared/util/format'
import { statedUnit } from '../table/time-column'

export const MS_PER = { s: 1000, ms: 1, us: 0.001 } as const
export type IntervalUnit = keyof typeof MS_PER
export const INTERVAL_UNITS = Object.keys(MS_PER) as IntervalUnit[]

/** A column, with the median of its values. */
export interface Candidate {
  readonly name: string
  readonly unit: string
  readonly median: number
}

// Hearts from 20 to 300 /min. The three units' ranges lie far apart, and rates in /min fall between them.
const [SHORTEST_USUAL_MS, LONGEST_USUAL_MS] = [200, 3000]
// A stated unit may be of a mouse, or of a bench signal.
const [SHORTEST_MS, LONGEST_MS] = [10, 60_000]
const RATE_UNIT = /bpm|\/ ?min|^hz$|^min-1$/i
const RATE_NAME = /(?:^|[^a-z])(?:hr|bpm|pr|pulse|puls|hf|fc)(?:$|[^a-z])|rate|frequen/i
const INTERVAL_NAME = /^(?:rr|r-r|nn|ibi|ppi)|interval|(?:^|[^a-z])(?:rr|r-r|nn|ibi|ppi)(?:$|[^a-z])/i

const WITHIN_A_BEAT = /(?:^|[^a-z])(?:pr|pq|qtc?|qrs|st|jt)[ _-]?interval/i
const IN_SAMPLES = /(?:^|[^a-z])(?:samples|ticks)(?:$|[^a-z])/i

export const hasIntervalName = ({ name }: Pick<Candidate, 'name'>): boolean =>
  INTERVAL_NAME.test(name) && !WITHIN_A_BEAT.test(name)

export const countsSamples = ({ name, unit }: Candidate): boolean => IN_SAMPLES.test(`${name} ${unit}`)

export function unitInHeading(column: Candidate): IntervalUnit | undefined {
  const stated = statedUnit(column)
  return INTERVAL_UNITS.find((unit) => unit === stated)
}

export const isRate = (column: Candidate): boolean =>
  RATE_UNIT.test(column.unit) || (RATE_NAME.test(column.name) && !hasIntervalName(column) && !unitInHeading(column))

/** The unit in which the values would be a person's beats. */
export const plausibleUnit = ({ median }: Candidate): IntervalUnit | undefined =>
  INTERVAL_UNITS.find((unit) => median * MS_PER[unit] >= SHORTEST_USUAL_MS && median * MS_PER[unit] <= LONGEST_USUAL_MS)

/** The user's unit, else the heading's, else the plausible one. Throws where the values cannot be intervals. */
export function intervalUnit(column: Candidate, given?: IntervalUnit): { unit: IntervalUnit; guessed: boolean } {
  const { name } = column
  const about = formatNumber(column.median, 3)
  const noRates = 'Rates are rounded and averaged, so they are not intervals and give no variability.'
  if (!given && isRate(column))
    throw new UserError(
      `${name} holds rates, of about ${about}. ${noRates} If it does hold intervals, state their unit (--unit).`,
    )
  const stated = given ?? unitInHeading(column)
  if (!stated && column.unit !== '')
    throw new UserError(
      `${name} is in ${column.unit}, which is no time. If it does hold intervals, state their unit (--unit).`,
    )
  const plausible = plausibleUnit(column)
  if (stated) {
    const ms = column.median * MS_PER[stated]
    if (ms >= SHORTEST_MS && ms <= LONGEST_MS) return { unit: stated, guessed: false }
    const remedy = plausible ? ` They would fit as ${plausible}: if so, add --unit ${plausible}.` : ''
    throw new UserError(`The intervals are about ${about} ${stated}, which no heart has.${remedy}`)
  }
  if (plausible) return { unit: plausible, guessed: true }
  const cause =
    column.median > 20 && column.median < SHORTEST_USUAL_MS
      ? `like rates in beats a minute. ${noRates}`
      : 'which is no heart’s interval in s, ms or µs.'
  throw new UserError(
    `The values of ${name} are about ${about}, ${cause} If they are intervals, state their unit (--unit).`,
  )
}
