import type { TableLayout } from '@shared/api/table'

export const SEPARATOR_NAMES = {
  comma: 'Commas',
  semicolon: 'Semicolons',
  tab: 'Tabs',
  space: 'Spaces',
  bar: 'Bars (|)',
  colon: 'Colons',
}
export const DECIMAL_NAMES = { point: 'Point (1.5)', comma: 'Comma (1,5)' }
export const DATE_NAMES = { 'day-first': 'Day first', 'month-first': 'Month first' }
export const TIME_UNIT_NAMES = {
  s: 'Seconds',
  ms: 'Milliseconds',
  us: 'Microseconds',
  ns: 'Nanoseconds',
  min: 'Minutes',
  h: 'Hours',
  d: 'Days',
}
export const SHORT_TIME_NAMES = { 'mm:ss': 'Minutes and seconds', 'hh:mm': 'Hours and minutes' }
export const ENCODING_NAMES: Record<string, string> = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16',
  'utf-16be': 'UTF-16, big-endian',
  'windows-1252': 'Western (1252)',
  'windows-1250': 'Central European (1250)',
  'windows-1251': 'Cyrillic (1251)',
  'windows-1254': 'Turkish (1254)',
  shift_jis: 'Japanese (932)',
  gbk: 'Chinese (936)',
  'euc-kr': 'Korean (949)',
}

export const choicesOf = <Value extends string>(names: Record<Value, string>): { value: Value; label: string }[] =>
  Object.entries<string>(names).map(([value, label]) => ({ value: value as Value, label }))

/** A doubt without its last sentence, where that names a flag: in the window, the dialog is the remedy. */
export const withoutRemedy = (doubt: string): string => doubt.replace(/ If [^.]*, set \w+(=[\w:]+)?\.$/, '')

export function describeTime({ columns, timeUnit, statedRate }: TableLayout): string {
  const time = columns.find(({ use }) => use === 'time')
  if (!time) return statedRate === null ? 'no time column' : `${statedRate} samples/s as the file states`
  return `time from “${time.name}”${time.clock ? '' : ` in ${TIME_UNIT_NAMES[timeUnit].toLowerCase()}`}`
}
