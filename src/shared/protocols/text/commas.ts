import type { ValueLine } from './line-filter'
import type { TextSettings } from './settings'

// The milliseconds of a time of day may follow a comma too.
const START = String.raw`(?<![\d.]|\d:\d\d:)`
const GROUPED = new RegExp(String.raw`${START}[1-9]\d{0,2}(?:,\d{3})+(?!\d)`, 'g')
const DECIMAL = new RegExp(String.raw`${START}(\d+),(\d+)(?![\d.])`, 'g')
const BETWEEN_DIGITS = /(?<=\d)(?<!\d:\d\d:\d\d),(?=\d)/g
const WHOLE_GROUPED = /^[-+]? *[1-9]\d{0,2}(?:,\d{3}){1,3}(?:\.\d+)?(?![\d.]|,[-\d])/
const HAS_CHECKSUM = /\$.*\*[\da-f]{2}$/i

/** The text after `start`, with its commas spelled so that the grammar reads them as the setting says. */
export function withCommasAs(commas: TextSettings['commas'], text: string, start: number): string {
  if (commas === 'auto' || HAS_CHECKSUM.test(text)) return text
  const [prefix, body] = [text.slice(0, start), text.slice(start)]
  if (commas === 'thousands') return prefix + body.replace(GROUPED, (number) => number.replaceAll(',', ''))
  return prefix + (commas === 'decimal' ? body.replace(DECIMAL, '$1.$2') : body.replace(BETWEEN_DIGITS, ', '))
}

/** A warning if a comma in this line may as well mark thousands, which no one line can settle. */
export function commaDoubt({ text, fields, hasDecimalComma }: ValueLine): string | null {
  if (!text.includes(',')) return null
  const doubt = (reading: string): string =>
    `A comma before three digits, as in 107,400, is read as ${reading}. If it marks thousands, set "A comma in a number is" (--set commas=thousands).`
  for (const { join, start, end } of fields) {
    // After a tag or in brackets, commas make a list.
    if (join === 'cell' || /(?:\d,|[[(<] *)$/.test(text.slice(0, start))) continue
    const number = WHOLE_GROUPED.exec(text.slice(start))?.[0]
    if (!number) continue
    if (end - start >= number.length) return doubt('a decimal comma')
    // Bare values are often three digits wide, but seldom padded with zeros.
    if (join !== null || number.includes(',0')) return doubt('a separator of two values')
  }
  return hasDecimalComma ? 'A comma in a number with a unit, as in 24,5 °C, is read as a decimal comma.' : null
}
