import { encodeUtf8 } from '../../util/bytes'
import { type Field, FieldScanner, type Remark } from './field-scanner'
import { HEX_ADVICE, isByteDump } from './hex-filter'
import { type LinePrefix, matchAt, readPrefix } from './line-prefix'
import { NUMBER, toValue } from './numbers'
import type { Stamp } from './stamp'
import { isUnit } from './units'

export interface LineValues {
  readonly kind: 'values'
  readonly fields: readonly Field[]
  readonly remarks: readonly Remark[]
  readonly stamp: Stamp | null
  /** Where a time of day stands among the cells, and its label. */
  readonly clock: { readonly cell: number; readonly label: string | null } | null
  readonly cells: number
  /** The frame marks and brackets at the line's two ends. */
  readonly marks: string
  /** Nothing but labels and values, so that even one such line is likely to be data. */
  readonly isPlain: boolean
  readonly hasDecimalComma: boolean
  /** Whether an NMEA checksum is right; null where there is none. */
  readonly checksumFits: boolean | null
}

export type ParsedLine =
  LineValues | { readonly kind: 'blank' | 'leads-off' } | { readonly kind: 'rejected'; readonly reason: string }

const TELEPLOT = /> *([^:|]{1,48}?) *: *([^§|]+?) *(?:§([^|]{0,16}))?(?:\|(.*))?$/duy
const TELEPLOT_POINT = new RegExp(String.raw`^ *(?:(-?[\d.]+):)?(${NUMBER})(?::([\d.]+))? *$`, 'i')
const MAX_POINT_CHARACTERS = 100
const DECIMAL_COMMAS = /^(?: *-?\d+(?:,\d+)? *;)+(?: *-?\d+(?:,\d+)?)? *$/
const FRAME_START =
  /[ \t]*(\/\*|>+|#+(?![# ])|[$@~*]+|!(?=\w)|(?:\+|[-=]+>? )(?=(?!nan|inf)\p{L})|(?:\p{So}\uFE0F? *)+)?/uy
const FRAME_END = /(?:\*\/|(?<![#*$@~])[#*$@~]+|(?<=\d)!)$/
const CHECKSUM = /\*([\da-f]{2})$/i
const LETTERED = /([a-z]{1,4})(-?\d+(?:\.\d+)?)[ ,;\t]*/diy
const NAMES_THE_SIGNAL =
  /^(?:sensor|type|name|id|ch|channel|tag|topic|signal|kind|label|src|source|key|dev|device|pin)$/i
const NUMBERED_PART = /^[a-z]{3,}_?\d+$/i
export const ANY_VALUE = /^(?:v|val|values?|data|reading|samples)$/i

const rejected = (reason: string): ParsedLine => ({ kind: 'rejected', reason })

/** For the forms that have nothing but labelled values. */
function valuesLine(
  fields: readonly Field[],
  stamp: Stamp | null,
  isPlain: boolean,
  marks = '',
  checksumFits: boolean | null = null,
): LineValues {
  const cells = fields.length
  return {
    kind: 'values',
    fields,
    remarks: [],
    stamp,
    clock: null,
    cells,
    marks,
    isPlain,
    hasDecimalComma: false,
    checksumFits,
  }
}

function labelledField(label: string, text: string, start: number, unit = '', stamp?: Stamp): Field {
  const end = start + text.length
  return { label, join: 'mark', scope: '', value: toValue(text), unit, suffix: '', start, end, cell: 0, stamp }
}

/** `>name:value`, `>name:time:value;time:value`, or `>name:x:y|xy`. */
function parseTeleplot(line: string, prefix: LinePrefix): LineValues | null {
  const match = matchAt(TELEPLOT, line, prefix.end)
  if (!match) return null
  const [, name, list, unitText = '', flags = ''] = match
  const [unit, start] = [unitText.trim(), match.indices?.[2]?.[0] ?? 0]
  const points = list.replace(/;$/, '').split(';')
  const fields: Field[] = []
  for (const point of points) {
    const [, first, value, third] = (point.length <= MAX_POINT_CHARACTERS && TELEPLOT_POINT.exec(point)) || []
    const isPair = flags.includes('xy')
    if (!value || (!first && (isPair || points.length > 1)) || (third && !isPair)) return null
    const time = isPair ? third : first
    const stamp = time ? ({ kind: 'teleplot', value: Number(time) } as const) : undefined
    fields.push(labelledField(name, value, start, unit, stamp))
    if (isPair) fields.push(labelledField(`${name} x`, first, start, unit, stamp))
  }
  return valuesLine(fields, fields[0].stamp ?? prefix.stamp, true)
}

/** `S512`, or `X1 Y2`: letters stuck to each value. */
function letteredFields(line: string, start: number, scope: string): Field[] | null {
  const fields: Field[] = []
  for (let at = start, match; at < line.length; at += match[0].length) {
    match = matchAt(LETTERED, line, at)
    const label = match?.[1] ?? ''
    if (!match || fields.some((field) => field.label === label)) return null
    // With more letters than one, it may as well be the name of a chip.
    const join = label.length > 1 ? 'space' : 'mark'
    fields.push(Object.assign(labelledField(label, match[2], at + label.length), { scope, join }))
  }
  return fields.length > 0 ? fields : null
}

/** In `{"sensor": "ecg", "value": 5, "unit": "mV"}`, text says what the value is. Gives the remarks that are left. */
function applyRemarks(fields: Field[], remarks: readonly Remark[]): Remark[] {
  const what = remarks.find(({ label, text }) => label !== null && NAMES_THE_SIGNAL.test(label) && /^\w/.test(text))
  const unit = remarks.find(({ label }) => label !== null && /^units?$/i.test(label))
  const value = fields.find(({ label }) => label !== null && ANY_VALUE.test(label))
  // `Unit: ADC_1` is a part of the chip.
  if (value && unit && NUMBERED_PART.test(unit.text)) value.scope = unit.text
  else if (value && unit) value.unit = unit.text.slice(0, 16)
  if (value && what) value.label = what.text.slice(0, 48)
  else if (what) for (const field of fields) field.scope = what.text
  return remarks.filter((remark) => !value || (remark !== what && remark !== unit))
}

/** In `accel: 1 2 3 g`, the unit is that of all three. */
function shareUnits(fields: readonly Field[]): void {
  for (let last = 1, first = 0; last < fields.length; last++) {
    if (fields[last].label !== null) first = last
    if (first === last || fields[first].label === null || !isUnit(fields[last].unit)) continue
    const group = fields.slice(first, last)
    if (group.every(({ unit }) => unit === '')) for (const field of group) field.unit = fields[last].unit
  }
}

function noValues(body: string, { remarks }: FieldScanner): ParsedLine {
  if (/^[\s[\]{},]*$/.test(body)) return { kind: 'blank' }
  const word = /^[^\s,;]{0,24}/.exec(remarks[0]?.text ?? body.trim())?.[0]
  return rejected(word ? `"${word}" is not a number` : 'a value is missing')
}

/** With no mark in front, one that stands apart is a remark, as in `512 *` for a beat. */
function matchFrameEnd(text: string, front: string): string | null {
  const match = FRAME_END.exec(text)
  return match && (front !== '' || text[match.index - 1] !== ' ') ? match[0] : null
}

function parseFramed(whole: string, prefix: LinePrefix, clockCells: boolean): ParsedLine {
  const opening = matchAt(FRAME_START, whole, prefix.end)
  const [front, start] = [opening?.[1] ?? '', prefix.end + (opening?.[0].length ?? 0)]
  const checksum = front.startsWith('$') ? CHECKSUM.exec(whole) : null
  const back = checksum ? '*' : (matchFrameEnd(whole.slice(start), front) ?? '')
  if ((front === '/*') !== (back === '*/')) return rejected('a frame mark is missing, so the line is cut short')
  const body = whole.slice(start, whole.length - (checksum?.[0] ?? back).length)
  if (/^(?:#+ |%|\/\/)/.test(body)) return rejected('a comment')
  if (isByteDump(body)) return rejected(`bytes in hex. ${HEX_ADVICE}`)
  const checksumFits = checksum && encodeUtf8(body).reduce((sum, byte) => sum ^ byte, 0) === parseInt(checksum[1], 16)
  const line = whole.slice(0, start) + (DECIMAL_COMMAS.test(body) ? body.replaceAll(',', '.') : body)

  const lettered = letteredFields(line, start, prefix.tag)
  if (lettered) return valuesLine(lettered, prefix.stamp, false, front + back, checksumFits)
  const scanner = new FieldScanner(line, start, prefix.tag, clockCells)
  const { fields, fault, hasDecimalComma } = scanner
  if (fields.length === 0) return noValues(body, scanner)
  if (fault !== null) return rejected(fault)
  const remarks = scanner.remarks.length > 0 ? applyRemarks(fields, scanner.remarks) : []
  shareUnits(fields)
  if (front === '') fields[fields.length - 1].suffix += back
  if (front === '#' && fields[0].label === null && fields[1]?.label)
    Object.assign(fields[0], { label: '#', join: 'mark' })
  if (prefix.tag !== '' && fields[0].label === null)
    Object.assign(fields[0], { label: prefix.tag, join: 'mark', scope: '' })

  const cellsBefore = prefix.stamp?.kind === 'cell' ? 1 : 0
  for (const field of fields) field.cell += cellsBefore
  const clock = cellsBefore > 0 ? { cell: 0, label: null } : scanner.clock
  const marks = front + (/^[[({<]/.exec(body)?.[0] ?? '') + back
  const isBare = marks === '' && !scanner.hasBrackets && remarks.length === 0 && prefix.tag === ''
  return {
    kind: 'values',
    fields,
    remarks,
    stamp: prefix.stamp && prefix.stamp.kind !== 'arrival' ? prefix.stamp : (scanner.clock?.stamp ?? prefix.stamp),
    clock,
    cells: scanner.cells + cellsBefore,
    marks,
    isPlain: isBare && fields.every(({ join }) => join === null || join === 'mark'),
    hasDecimalComma,
    checksumFits,
  }
}

/** One line of text, with its prefix. `clockCells` takes a time of day among the values as a time. */
export function parseLine(line: string, prefix = readPrefix(line), clockCells = true): ParsedLine {
  if (/[^\P{Cc}\t]|\uFFFD/u.test(line)) return rejected('not text; check the baud rate')
  if (prefix.isSystem) return rejected('a message of the chip’s own software')
  if (line.slice(prefix.end).trim() === '!') return { kind: 'leads-off' }
  const trimmed = line.slice(0, Math.max(prefix.end, line.trimEnd().length))
  return parseTeleplot(trimmed, prefix) ?? parseFramed(trimmed, prefix, clockCells)
}

/** The column names in a line such as `time,ecg`. Spaces do not separate them, or any message would do. */
export function headerNames(line: string): string[] | null {
  const names = line
    .replace(/^# ?/, '')
    .split(/[,;\t]/)
    .map((name) => name.trim().replace(/^"(.*)"$/, '$1'))
  if (names.at(-1) === '') names.pop()
  const plausible = names.length > 1 && names.every((name) => /^[\p{L}_][\p{L}\d _\-/[\]()%°]{0,47}$/u.test(name))
  return plausible && new Set(names).size === names.length ? names : null
}
