import { codeOf, type Scale, type Survey } from '../grid/survey'

const FIELD_WIDTH = 8
// How many codes beyond the signal are tried, to find one whose value fits a header field exactly.
const SEARCHED_CODES = 5000
// With all codes in use there is no room to search, and the fields' rounding changes the scale by this much at most.
const MAX_SCALE_ERROR = 1e-5

export interface Scaling extends Scale {
  readonly physical: readonly [string, string]
  readonly digital: readonly [number, number]
  /** Each value has a code of its own. */
  readonly exact: boolean
}

/** The number in a header's eight characters, rounded by `round`. */
export function numberField(value: number, round = Math.round): string {
  for (let decimals = FIELD_WIDTH - 2; decimals >= 0; decimals--) {
    const text = String(round(value * 10 ** decimals) / 10 ** decimals)
    if (text.length <= FIELD_WIDTH) return text
  }
  const exponent = Math.floor(Math.log10(Math.abs(value))) - 1
  return `${round(value / 10 ** exponent)}e${exponent}`
}

function bestEnd({ gain, offset }: Scale, from: number, limit: number) {
  let best = { code: from, text: '', error: Infinity }
  const last = Math.min(SEARCHED_CODES, Math.abs(limit - from))
  for (let step = 0; step <= last && best.error > gain * 1e-7; step++) {
    const code = from + step * Math.sign(limit - from)
    const text = numberField(code * gain + offset)
    const error = Math.abs(Number(text) - (code * gain + offset))
    if (error < best.error) best = { code, text, error }
  }
  return best
}

function exactScaling({ min, max }: Survey, source: Scale, lowest: number, highest: number): Scaling | null {
  const [first, last] = [codeOf(min, source), codeOf(max, source)]
  if (last - first > highest - lowest) return null
  // The source's own codes are kept where they fit.
  const shift = first >= lowest && last <= highest ? 0 : Math.ceil((first + last) / 2)
  const scale = { gain: source.gain, offset: source.offset + shift * source.gain }
  // Readers take a value at the end of the range as clipped, so the range is wider than the signal.
  const margin = Math.ceil((last - first + 1) / 16)
  const low = bestEnd(scale, Math.max(lowest, first - shift - margin), lowest)
  const high = bestEnd(scale, Math.min(highest, last - shift + margin), highest)
  const allowed = Math.max(scale.gain / 100, MAX_SCALE_ERROR * (max - min))
  if (Math.max(low.error, high.error) > allowed) return null
  return { ...scale, physical: [low.text, high.text], digital: [low.code, high.code], exact: true }
}

/** Keeps every value if the codes allow it, and otherwise spreads the signal over all codes. */
export function chooseScaling(survey: Survey, bits: number): Scaling {
  const [lowest, highest] = [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1]
  const exact = survey.exact && exactScaling(survey, survey.exact, lowest, highest)
  if (exact) return exact
  const margin = (survey.max - survey.min) / 200 || Math.abs(survey.max) / 200 || 1
  const physical = [numberField(survey.min - margin, Math.floor), numberField(survey.max + margin, Math.ceil)] as const
  const gain = (Number(physical[1]) - Number(physical[0])) / (highest - lowest)
  return { gain, offset: Number(physical[0]) - gain * lowest, physical, digital: [lowest, highest], exact: false }
}
