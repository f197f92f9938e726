import type { Sink } from '../decoder'
import { labelHintOf } from './clock-columns'
import type { Field } from './field-scanner'
import { valueLine, type ValueLine } from './line-filter'
import { ANY_VALUE } from './line-grammar'
import type { TextSettings } from './settings'

const NAMES_A_CHANNEL = /^(?:adc[ _]?)?(?:ch|chn|chan|channel|pin)(?:[ _]?(?:no|nr|num|number|id|idx|index))?$/i
// These are as often a signal or a count of the lines.
const MAY_NAME_A_SOURCE = /^(?:sensor|dev|device|node|src|source|id|unit|type|addr|address)(?:[ _]?id)?$/i
const MAX_NUMBER = 127
const MAX_HELD_LINES = 16
const MAX_HELD_SECONDS = 2
const LINES_TO_WATCH = 32
const MAX_SOURCES = 8

const isValue = ({ label }: Field): boolean => label !== null && ANY_VALUE.test(label)

function numberIn({ fields }: ValueLine, names: RegExp): Field | undefined {
  if (fields.length < 2) return undefined
  const at = fields.findIndex(({ label }) => label !== null && names.test(label))
  if (at < 0 || fields[at + 1]?.label === null) return undefined
  const { value, unit } = fields[at]
  return unit === '' && Number.isInteger(value) && value >= 0 && value <= MAX_NUMBER ? fields[at] : undefined
}

/** In `ch: 1, value: 500`, a number names the values' channel. Lines are held until it is clear whether it changes. */
export class ChannelNumbers {
  private readonly held: ValueLine[] = []
  private first: number | null = null
  /** `late` is for a number that changed only after its first lines had made their channels. */
  private changes: 'unknown' | 'no' | 'yes' | 'late' = 'unknown'
  private readonly sources: number[] = []

  constructor(
    private readonly settings: TextSettings,
    private readonly sink: Sink,
    private readonly pass: (line: ValueLine) => void,
  ) {}

  get idle(): boolean {
    return this.held.length === 0
  }

  add(line: ValueLine): void {
    const number = this.changes === 'unknown' ? this.channelIn(line)?.value : undefined
    if (number === undefined && this.idle) return this.pass(line)
    this.held.push(line)
    this.first ??= number ?? null
    if (number !== undefined && number !== this.first) this.changes = 'yes'
    const waited = this.held.length >= MAX_HELD_LINES || line.arrival - this.held[0].arrival > MAX_HELD_SECONDS
    if (waited || this.changes === 'yes') this.settle()
  }

  settle(): void {
    if (!this.idle && this.changes === 'unknown') this.changes = 'no'
    for (const line of this.held.splice(0)) this.pass(line)
  }

  /** Call it once for each accepted line. Gives whether lines like it must be kept off the fast path. */
  watch(line: ValueLine): boolean {
    if (this.channelIn(line)) return true
    const { sources } = this
    const source = sources.length < LINES_TO_WATCH && line.fields.some(isValue) && numberIn(line, MAY_NAME_A_SOURCE)
    if (!source) return false
    const returns = sources.includes(source.value) && sources.at(-1) !== source.value
    if (returns && new Set(sources).size <= MAX_SOURCES)
      this.sink.warn(
        `"${source.label}" takes a few numbers in turn. If they stand for different signals, these are mixed in one channel: label the number "ch" to part them.`,
      )
    sources.push(source.value)
    return true
  }

  /** The line with the channel's number in its labels, where that number changes. */
  split(line: ValueLine): ValueLine {
    const channel = this.channelIn(line)
    if (!channel || (this.changes !== 'yes' && channel.value === this.first)) return line
    if (this.changes !== 'yes') this.changes = 'late'
    const earlier = this.changes === 'late' ? ` Those of ${this.first}, which came first, keep their plain labels.` : ''
    this.sink.warn(
      `"${channel.label}" is taken as a channel number, and each gets its own values.${earlier} To plot it, untick "Find clocks and counters" (--set findClocks=false).`,
    )
    const name = `${channel.label} ${channel.value}`
    const hasValue = line.fields.some(isValue)
    const isClock = (label: string, unit: string): boolean =>
      label === this.settings.timeColumn ||
      (hasValue ? labelHintOf(label, unit) !== null : labelHintOf(label, unit) === 'time')
    const fields = line.fields.flatMap((field) => {
      if (field === channel) return []
      if (field.label === null || isClock(field.label, field.unit)) return field
      return { ...field, label: isValue(field) ? name : `${name} ${field.label}`, longLabel: undefined }
    })
    return valueLine(line, line.text, { ...line, fields })
  }

  private channelIn(line: ValueLine): Field | undefined {
    return this.settings.findClocks ? numberIn(line, NAMES_A_CHANNEL) : undefined
  }
}
