import { MAX_TEXT_CHANNELS } from './settings'

export interface Field {
  readonly label: string | null
  /** NaN for a gap. */
  readonly value: number
  readonly unit: string
  /** Where the value stands in the line. */
  readonly start: number
  readonly end: number
}

export type ParsedLine =
  | { readonly kind: 'values'; readonly fields: readonly Field[] }
  | { readonly kind: 'blank' | 'leads-off' }
  | { readonly kind: 'rejected'; readonly reason: string }

// Hex is taken only as a 16-bit word: boot loaders print bytes and addresses, over and over.
const NUMBER = String.raw`0x[\da-f]{4}\b|[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|(?:nan|inf(?:inity)?|ovf)\b)|!`
const VALUE = new RegExp(NUMBER, 'iy')
const LABEL = /["']?([\p{L}_][^:=,;\t|"'\p{Cc}\uFFFD]{0,47}?)["']? *[:=][ \t]*/uy
const UNIT = /( *)[[(]?((?:cmH2O|[\p{L}°%*])[\p{L}°%/²³]{0,7}(?:\^\d)?)[\])]?(?=$|[\s,;|])(?! *[:=])/uy
const KNOWN_UNIT =
  /^(?:[munkµμ]?(?:V|A|s|g|m|Pa|Hz|Ω|ohms?)|[°*]?[CFK]|deg[CF]?|%(?:RH)?|bpm|mmHg|cmH2O|hPa|psi|m?bar|dBm?|lu?x|cm|rpm|counts?|mg\/dL)$/i
const SEPARATOR = / *[,;|\t] *|:| +|$/y
const TELEPLOT = new RegExp(
  String.raw`^> *([^:|\p{Cc}\uFFFD]{1,48}?) *: *(?:[\d.]+:)?(${NUMBER}) *(?:§([^|]{0,16}))?(?:\|.*)?$`,
  'idu',
)
const DECIMAL_COMMAS = /^(?: *-?\d+(?:,\d+)? *;)+(?: *-?\d+(?:,\d+)?)? *$/
const MONITOR_PREFIX = /^(\d\d):(\d\d):(\d\d[.,]\d{3}) -> ?/

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at
  return pattern.exec(text)
}

function toValue(text: string): number {
  const value = Number(text)
  return text !== '' && Number.isFinite(value) ? value : NaN
}

/** Takes off the Arduino monitor's time stamp, and gives it as seconds since midnight. */
export function splitMonitorPrefix(line: string): [stamp: number | null, rest: string] {
  const prefix = MONITOR_PREFIX.exec(line)
  if (!prefix) return [null, line]
  return [
    Number(prefix[1]) * 3600 + Number(prefix[2]) * 60 + Number(prefix[3].replace(',', '.')),
    line.slice(prefix[0].length),
  ]
}

function parseTeleplot(line: string): ParsedLine | null {
  const match = TELEPLOT.exec(line)
  const [start, end] = match?.indices?.[2] ?? [0, 0]
  return (
    match && {
      kind: 'values',
      fields: [{ label: match[1], value: toValue(match[2]), unit: match[3]?.trim() ?? '', start, end }],
    }
  )
}

/** A word after a value is its unit, unless it could as well be the start of the next label. */
function unitAt(line: string, at: number, labelled: boolean): RegExpExecArray | null {
  const unit = matchAt(UNIT, line, at)
  if (!unit || KNOWN_UNIT.test(unit[2])) return unit
  const endsField = /^ *($|[,;|\t])/.test(line.slice(at + unit[0].length))
  return labelled && (unit[1] === '' || endsField) ? unit : null
}

function rejectAt(line: string, at: number): ParsedLine {
  if (/[^\P{Cc}\t]|\uFFFD/u.test(line)) return { kind: 'rejected', reason: 'not text; check the baud rate' }
  const word = /^[^\s,;]{0,24}/.exec(line.slice(at).trim())?.[0]
  return { kind: 'rejected', reason: word ? `"${word}" is not a number` : 'a value is missing' }
}

function parseFields(line: string): ParsedLine {
  const fields: Field[] = []
  const end = line.trimEnd().length
  for (let at = line.length - line.trimStart().length; at < end;) {
    if (fields.length === MAX_TEXT_CHANNELS)
      return { kind: 'rejected', reason: `more than ${MAX_TEXT_CHANNELS} values` }
    const label = matchAt(LABEL, line, at)
    const start = at + (label?.[0].length ?? 0)
    const text = matchAt(VALUE, line, start)?.[0] ?? ''
    const isEmptyCell = !label && fields.length > 0 && ',;'.includes(line[start])
    if (text === '' && !label && line[start] === '\t') {
      at++
      continue
    }
    if (text === '' && !isEmptyCell) return rejectAt(line, start)
    const unit = unitAt(line, start + text.length, label !== null)
    const after = start + text.length + (unit?.[0].length ?? 0)
    const separator = matchAt(SEPARATOR, line, after)
    if (!separator || (separator[0] === ':' && label)) return rejectAt(line, start)
    fields.push({
      label: label?.[1].trim() ?? null,
      value: toValue(text),
      unit: unit?.[2] ?? '',
      start,
      end: start + text.length,
    })
    at = after + separator[0].length
  }
  return fields.length > 0 ? { kind: 'values', fields } : { kind: 'blank' }
}

/** One line, without its ending, its NUL padding and the monitor's prefix. */
export function parseLine(line: string): ParsedLine {
  if (line.trim() === '!') return { kind: 'leads-off' }
  if (line.startsWith('>')) return parseTeleplot(line) ?? parseFields(` ${line.slice(1)}`)
  return parseFields(DECIMAL_COMMAS.test(line) ? line.replaceAll(',', '.') : line)
}

/** The column names in a line such as `time,ecg`. Spaces do not separate them, or any message would do. */
export function headerNames(line: string): string[] | null {
  const names = line.split(/[,;\t]/).map((name) => name.trim().replace(/^"(.*)"$/, '$1'))
  if (names.at(-1) === '') names.pop()
  const plausible = names.length > 1 && names.every((name) => /^[\p{L}_][\p{L}\d _\-/[\]()%°]{0,47}$/u.test(name))
  return plausible && new Set(names).size === names.length ? names : null
}
