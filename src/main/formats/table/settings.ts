import { isCellUnit } from '@shared/protocols/text/units'
import { isComment, splitCells } from '../cells/cells'

/** What instruments and loggers call their settings, in lower case and with spaces between the words. */
const KEYS = {
  rate: /^(?:(?:ecg |data |adc )?(?:sampl(?:e|ing)|scan|acquisition) ?(?:rate|freq(?:uency)?)|fs|sps|odr|(?:abtast|mess)(?:rate|frequenz))$/,
  /** An instrument's step, which is in seconds unless it has a unit. */
  step: /^(?:sample interval|delta ?[xt]|x? ?increment|[tx] ?inc|horizontal interval)$/,
  /** A generic key for the step, which may be in any unit. */
  looseStep: /^(?:interval|sampl(?:e|ing) ?(?:interval|period|time)|time ?(?:step|interval)|dt|ts)$/,
  unit: /^(?:(?:vertical|y|y axis) ?units?(?: label)?|units?(?: ?names?)?|einheit|unité|unidad|unità|eenheid|単位|单位)$/,
  range: /^range$/,
  name: /^(?:channel ?(?:title|name)s?|labels?|source|lead|signals?|ableitung|dérivation|derivación|derivazione|afleiding)$/,
  start:
    /^(?:(?:(?:start(?:ed)?|record(?:ed|ing)|acquisition|trigger|excel) ?)?(?:date|time|date ?(?:\/|and)? ?time|timestamp)|(?:start(?:ed)?|record(?:ed|ing))(?: on| at)?|aufzeichnungsdatum)$/,
  decimal: /^decimal separator$/,
  other: /^(?:record length|trigger point|(?:vertical|horizontal) (?:scale|offset)|[tx]0)$/,
} as const
export type SettingKind = keyof typeof KEYS

export interface Setting {
  readonly kind: SettingKind
  readonly key: string
  /** In brackets after the key. */
  readonly unit: string
  /** One for the table, or one for each column or channel. */
  readonly values: readonly string[]
}

const KEY_AND_REST = /^[\s#%;/"]*(\p{L}[^:=,;\t"]{0,40}?)"? *([:=]"?[\t,;]?|[\t,;])(.*)$/u
const STARTS_WITH_NUMBER = /^[\s"',;[]*[-+−]?\.?\d/
const MAX_SETTING_CHARACTERS = 8000

export function toSetting(name: string, values: readonly string[]): Setting | null {
  const [, bare, unit = ''] = /^(.*?)(?:\s*[[(](.*)[\])])?$/s.exec(name.trim()) ?? []
  const key = bare.toLowerCase().replace(/[_-]/g, ' ')
  const kind = (Object.keys(KEYS) as SettingKind[]).find((candidate) => KEYS[candidate].test(key))
  // With several channels, some oscilloscopes repeat the key, and others write "CH1:V CH2:V".
  const own = values.flatMap((value) =>
    /^CH\d:/.test(value) ? value.split(/ *CH\d: */).slice(1) : [value === name ? '' : value],
  )
  return kind ? { kind, key, unit, values: own } : null
}

/** A line such as `Key: value`, `Key=value` or `Key,value,value`, if the key is known. */
export function settingOn(line: string): Setting | null {
  const match = line.length <= MAX_SETTING_CHARACTERS && KEY_AND_REST.exec(line)
  if (!match) return null
  const [, name, mark, rest] = match
  const separator = (mark + rest).includes('\t') ? 'tab' : mark.endsWith(';') ? 'semicolon' : 'comma'
  const values = /[\t,;]$/.test(mark) || separator === 'tab' ? splitCells(rest, { separator }) : [rest.trim()]
  return toSetting(name, values.length === 1 ? [values[0].replace(/(?<=.)"?[,;]+$|"$/, '')] : values)
}

/** A heading could have the same words as a key, but would not have such a value after it. */
export function isSure(setting: Setting | null): boolean {
  const value = setting?.values.find(Boolean) ?? ''
  if (!setting || ['name', 'start', 'range'].includes(setting.kind)) return false
  if (setting.kind === 'unit') return isCellUnit(value)
  return setting.kind === 'decimal' || STARTS_WITH_NUMBER.test(value)
}

/** How many lines stand above the first row, where some are surely settings; else 0. Their numbers are no samples. */
export function settingLines(lines: readonly string[]): number {
  const first = lines.findIndex((line) => STARTS_WITH_NUMBER.test(line))
  const above = lines.slice(0, Math.max(0, first))
  if (!above.some((line) => isSure(settingOn(line)))) return 0
  // Rows that start with a word repeat it.
  const words = above.filter((line) => !isComment(line)).flatMap((line) => /^\p{L}[^,;\t:=]*(?=.*\d)/u.exec(line) ?? [])
  return new Set(words).size > 0.6 * words.length - 1 ? first : 0
}
