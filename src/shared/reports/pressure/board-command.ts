import { errorOn, type Line, rawOn, valueOn } from '../../analysis/linear-fit'
import { rangeOf } from '../../analysis/pressure/calibration/coverage'
import type { Calibration } from '../../model/calibration'
import { USUAL_ERROR_LIMIT } from '../../model/pressure'
import { UserError } from '../../util/errors'
import { formatNumber } from '../../util/format'
import { hundredths } from './calibration-words'

const DIGITS = 9
const FIELD = /^\s*(gain|offset)\s*(?:\*\s*([^:]+?)\s*)?(?::\s*(?:(d)|\.(\d\d?)([fe]))\s*)?$/
/** Rounding may take up this share of the error limit. */
const ROUNDING_SHARE = 0.1
const SYNTAX =
  'Use {gain}, {offset}, {serial} and {channel}; for a fixed form, {gain:.8f}, {gain:.6e} or {gain*65536:d}.'

export interface BoardCommand {
  readonly text: string
  /** The line as the board will have it. */
  readonly line: Line
  /** The largest change that rounding makes to a pressure in the range, in mmHg. */
  readonly roundingError: number
}

/** With no exponent, which small firmware often cannot read. */
const plainly = (value: number): string =>
  value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: DIGITS })

/** Fills in a template. It refuses one whose numbers would be rounded by more than a tenth of the error limit. */
export function boardCommand(template: string, record: Calibration, channel: string): BoardCommand {
  const sent: { gain?: number; offset?: number } = {}
  // Other braces stay as they are, for a board that takes JSON.
  const text = template.replace(/\{(\s*[a-z][^{}"]*)\}/gi, (whole, field: string) => {
    if (field === 'serial' || field === 'channel')
      return (field === 'serial' ? record.sensor : channel).replace(/\p{Cc}/gu, ' ')
    const [, name, times = '1', integer, decimals, form] = FIELD.exec(field) ?? []
    const factor = Number(times)
    if ((name !== 'gain' && name !== 'offset') || !Number.isFinite(factor) || factor === 0 || Number(decimals) > 20)
      throw new UserError(`${whole} is not understood. ${SYNTAX}`)
    const value = record[name] * factor
    const fixed = form === 'e' ? value.toExponential(Number(decimals)) : value.toFixed(integer ? 0 : Number(decimals))
    const written = (integer || form ? fixed : plainly(value)).replace(/^-(?=[0.]+$)/, '')
    sent[name] = Number(written) / factor
    return written
  })
  const { gain, offset } = sent
  if (gain === undefined || offset === undefined)
    throw new UserError(`The template has no {${gain === undefined ? 'gain' : 'offset'}}. ${SYNTAX}`)
  const line = { gain, offset }
  const errors = rangeOf(record).map((reference) => errorOn(line, { reference, raw: rawOn(record, reference) }))
  const roundingError = Math.max(...errors.map(Math.abs))
  if (roundingError > ROUNDING_SHARE * (record.limit ?? USUAL_ERROR_LIMIT))
    throw new UserError(
      `The template rounds the gain to ${formatNumber(gain, DIGITS)} and the offset to ${formatNumber(offset, DIGITS)}, which changes the pressure by up to ${hundredths(roundingError)} mmHg. Give it more digits.`,
    )
  return { text, line, roundingError }
}

/** In mmHg: lines that differ by less cannot be told apart by a verification. */
const TELLING = 0.5
const TELLING_SPAN = 50

/** For the verification of a board: whether its readings show the line that it was sent. */
export function boardFinding(record: Calibration): { took: boolean | null; text: string } | null {
  const { inBoard, points, limit } = record
  if (!inBoard || points.length === 0) return null
  const worst = (size: (point: (typeof points)[number]) => number): number =>
    Math.max(...points.map((point) => Math.abs(size(point))))
  if (worst(({ raw }) => valueOn(inBoard, raw) - valueOn(record, raw)) < TELLING)
    return {
      took: null,
      text: `The coefficients change these readings by less than ${TELLING} mmHg, too little to show whether they took.`,
    }
  const [asPressure, asRaw] = [record, inBoard].map((line) => worst((point) => errorOn(line, point)))
  if (asRaw < asPressure && asRaw < 10 * (limit ?? USUAL_ERROR_LIMIT))
    return {
      took: false,
      text: 'The coefficients did not take: the board still sends the readings that it sent before.',
    }
  if (asPressure > 3 * (limit ?? USUAL_ERROR_LIMIT))
    return {
      took: false,
      text: 'The board sends neither its earlier readings nor the right pressures. Check the template and the board’s unit.',
    }
  const references = points.map(({ reference }) => reference)
  if (Math.max(...references) - Math.min(...references) < TELLING_SPAN)
    return { took: null, text: `Points less than ${TELLING_SPAN} mmHg apart do not show whether the gain took.` }
  return { took: true, text: 'The coefficients took: the board now sends pressures by itself.' }
}
