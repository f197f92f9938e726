import type { EventPart } from '../../../model/event'
import { toHex } from '../../../util/bytes'
import { plural, withUnit } from '../../../util/format'
import type { Json, JsonObject } from '../../../util/json'
import type { Property } from '../profile'
import { readDateTime } from './date-time'
import type { HealthFinding, HealthFindingCode } from './findings'
import { medicalFloat, SPECIAL_WORDS } from './medical-float'
import {
  type BitWords,
  FIELD_BYTES,
  HEALTH_PROFILES,
  type HealthField,
  type HealthProfile,
  type Scale,
  type Series,
} from './profiles'

/** A number for a channel. */
export interface HealthSample {
  readonly series: Series
  readonly label: string
  readonly channel: string
  readonly unit: string
  readonly decimals: number
  /** NaN where it is blank; `reason` then says why. */
  readonly value: number
  readonly reason?: string
  /** It is the time since the beat before. */
  readonly isInterval: boolean
}

export interface HealthValue {
  /** What the bytes say, even where that is impossible. Null if they are too few. */
  readonly values: JsonObject | null
  readonly parts: readonly EventPart[]
  /** The parts that a reader cares about, on one line. */
  readonly summary: string
  readonly findings: readonly HealthFinding[]
  readonly samples: readonly HealthSample[]
}

const isSet = (word: number, bit: number): boolean => ((word >> bit) & 1) === 1
const setBits = (word: number): number[] => [...Array(24).keys()].filter((bit) => isSet(word, bit))
const unsigned = (bytes: Uint8Array): number => bytes.reduceRight((total, byte) => total * 256 + byte, 0)
const asHex = (bytes: Uint8Array): string => `0x${toHex(bytes.toReversed())}`
const blank = (sample: HealthSample, reason: string): HealthSample => ({ ...sample, value: NaN, reason })

class ValueReader {
  private readonly values: Record<string, Json> = {}
  private readonly specials: Record<string, string> = {}
  private readonly parts: EventPart[] = []
  private readonly phrases: string[] = []
  private readonly findings: HealthFinding[] = []
  private samples: HealthSample[] = []
  /** Why none of the numbers is a measurement. */
  private voided: string | null = null
  private at = 0
  private readonly flags: number

  constructor(
    private readonly profile: HealthProfile,
    private readonly bytes: Uint8Array,
  ) {
    this.flags = profile.flags ? (bytes.at(0) ?? 0) : 0
  }

  read(): HealthValue {
    const { profile, bytes, flags, parts, findings } = this
    const fields = profile.fields.filter(
      ({ when, unless }) =>
        (when === undefined || isSet(flags, when)) && (unless === undefined || !isSet(flags, unless)),
    )
    const needed = fields.reduce((total, { type }) => total + FIELD_BYTES[type], profile.flags ? 1 : 0)
    const forFlags = profile.flags && bytes.length > 0 ? ` for flags ${asHex(bytes.subarray(0, 1))}` : ''
    if (profile.flags && bytes.length > 0) this.readFlags(profile.flags)
    if (bytes.length < needed) {
      this.find('too-short', 'Length', plural(needed, 'byte') + forFlags, String(bytes.length))
      this.takeRest('Not read')
      return { values: null, parts, summary: `too short: ${toHex(bytes, ' ') || 'empty'}`, findings, samples: [] }
    }
    for (const field of fields) {
      do this.readField(field)
      while (field.repeats && this.at + FIELD_BYTES[field.type] <= bytes.length)
    }
    if (this.at < bytes.length) {
      const spare = `${bytes.length}, ending in ${toHex(bytes.subarray(this.at, this.at + 8), ' ')}`
      const whole = fields.at(-1)?.repeats ? 'whole intervals of 2 bytes' : plural(this.at, 'byte') + forFlags
      this.find('spare-bytes', 'Length', whole, bytes.length - this.at > 8 ? String(bytes.length) : spare)
      this.takeRest('Spare')
    }
    this.checkPressureOrder()
    return this.result()
  }

  private result(): HealthValue {
    const { values, specials, parts, findings, voided } = this
    for (const { key, repeats } of this.profile.fields) if (key && repeats) values[key] ??= []
    if (Object.keys(specials).length > 0) values.special = specials
    if (values.contact === false) this.phrases.unshift('No contact')
    const samples = voided === null ? this.samples : this.samples.map((sample) => blank(sample, voided))
    return { values, parts, summary: this.phrases.join(' · '), findings, samples }
  }

  private find(code: HealthFindingCode, field: string, expected: string, actual: string): void {
    if (!this.findings.some((known) => known.code === code && known.field === field))
      this.findings.push({ code, field, expected, actual })
  }

  private takePart(label: string, size: number, value: string): void {
    this.parts.push({ label, value, start: this.at, end: (this.at += size) })
  }

  private takeRest(label: string): void {
    const rest = this.bytes.subarray(this.at)
    if (rest.length > 0) this.takePart(label, rest.length, toHex(rest, ' '))
  }

  private readFlags(words: BitWords): void {
    const { flags, values, bytes } = this
    const { contactFlags: contact, plainFlags = {} } = this.profile
    const hex = asHex(bytes.subarray(0, 1))
    const said = this.wordsOf('Flags', words, bytes.subarray(0, 1))
    this.takePart('Flags', 1, said.length > 0 ? `${hex}: ${said.join(', ')}` : hex)
    for (const [key, bit] of Object.entries(plainFlags)) values[key] = isSet(flags, bit)
    if (!contact) return
    const [supported, made] = [isSet(flags, contact.supported), isSet(flags, contact.made)]
    values.contact = supported ? made : null
    if (supported && !made) this.voided = 'No contact'
    if (made && !supported) {
      const rule = `bit ${contact.made} (contact made) only with bit ${contact.supported} (contact supported)`
      this.find('contact-unsupported', 'Flags', rule, hex)
    }
  }

  private wordsOf(label: string, words: BitWords, bytes: Uint8Array): string[] {
    const bits = setBits(unsigned(bytes))
    const reserved = bits.filter((bit) => words[bit] === undefined)
    const named = `${reserved.length > 1 ? 'bits' : 'bit'} ${reserved.join(', ')}`
    if (reserved.length > 0) this.find('reserved-bits', label, `reserved ${named} to be 0`, asHex(bytes))
    return bits.flatMap((bit) => words[bit] ?? [])
  }

  private readField(field: HealthField): void {
    const { key, label, type, repeats } = field
    const bytes = this.bytes.subarray(this.at, this.at + FIELD_BYTES[type])
    if (key === undefined) return this.takePart(label, bytes.length, toHex(bytes, ' '))
    const [value, text] = this.interpret(field, key, bytes)
    const earlier = this.values[key] as readonly Json[] | undefined
    this.values[key] = repeats ? [...(earlier ?? []), value] : value
    this.takePart(label, bytes.length, text)
    if (repeats && earlier) this.phrases.push(`${this.phrases.pop()}, ${text}`)
    else if (!field.bits || value !== 0) this.phrases.push(this.profile.flags ? `${label} ${text}` : text)
  }

  private interpret(field: HealthField, key: string, bytes: Uint8Array): [value: Json, text: string] {
    const { label, type, bits, scale, choices, unknown } = field
    if (type === 'date') {
      const { text, expected } = readDateTime(bytes)
      if (expected) this.find('impossible-date', label, expected, text)
      return [text, text]
    }
    if (scale) return this.readNumber(field, key, scale, bytes)
    const code = unsigned(bytes)
    if (bits) return [code, this.readStatus(field, key, bits, bytes)]
    if (!choices) return code === unknown ? [null, 'unknown'] : [code, String(code)]
    if (code >= 1 && code <= choices.length) return [choices[code - 1], choices[code - 1]]
    this.find('reserved-value', label, `1 to ${choices.length}`, String(code))
    return [null, `${code} (reserved)`]
  }

  private readStatus(field: HealthField, key: string, bits: BitWords, bytes: Uint8Array): string {
    const { label, voidingBits = [], exclusiveBits } = field
    const isOn = (bit: number): boolean => isSet(unsigned(bytes), bit)
    const words = this.wordsOf(label, bits, bytes)
    this.values[`${key}Words`] = words
    const voiding = voidingBits.find(isOn)
    if (voiding !== undefined) this.voided = `Marked “${bits[voiding]}”`
    if (exclusiveBits?.every(isOn))
      this.find('reserved-value', label, `at most one of bits ${exclusiveBits.join(' and ')}`, asHex(bytes))
    return words.join(', ') || asHex(bytes)
  }

  private readNumber(
    { label, type, step, series, repeats }: HealthField,
    key: string,
    scales: Scale | readonly [Scale, Scale],
    bytes: Uint8Array,
  ): [value: number | null, text: string] {
    const isSecond = !('unit' in scales) && isSet(this.flags, 0)
    const { unit, range: [low, high] = [-Infinity, Infinity] } = 'unit' in scales ? scales : scales[Number(isSecond)]
    if (!('unit' in scales)) this.values.unit = unit
    const code = unsigned(bytes)
    const isFloat = type === 'sfloat' || type === 'float'
    const number = isFloat ? medicalFloat(code, bytes.length) : { value: code * (step ?? 1), decimals: step ? 1 : 0 }
    const add = (value: number, decimals: number, reason?: string): void => {
      if (!series) return
      const channel = isSecond ? `${series.channel}_${unit.replace('°', '')}` : series.channel
      const sample = { series, label: series.label ?? label, channel, unit, decimals, value, isInterval: !!repeats }
      this.samples.push(reason ? blank(sample, reason) : sample)
    }
    if (typeof number === 'string') {
      this.specials[key] = number
      if (number === 'reserved') this.find('reserved-value', label, 'a number or a special value', asHex(bytes))
      add(NaN, 0, `Sent as ${SPECIAL_WORDS[number]}`)
      return [null, SPECIAL_WORDS[number]]
    }
    const { value, decimals } = number
    const text = `${decimals > 8 ? value : value.toFixed(decimals)} ${unit}`
    const isPossible = value >= low && value <= high
    if (!isPossible) this.find('impossible-value', label, `${low} to ${high} ${unit}`, text)
    add(
      value,
      decimals,
      !isPossible ? 'Impossible value' : series?.zeroIsBlank && value === 0 ? 'Sent as 0' : undefined,
    )
    return [value, text]
  }

  private checkPressureOrder(): void {
    const { systolic, diastolic, mean, unit } = this.values
    if (typeof systolic !== 'number' || typeof diastolic !== 'number' || typeof unit !== 'string') return
    const refuse = (field: string, expected: string, value: number, channels: readonly string[]): void => {
      this.find('pressure-order', field, expected, withUnit(value, unit))
      this.samples = this.samples.map((sample) =>
        channels.includes(sample.series.channel) ? blank(sample, 'Out of order') : sample,
      )
    }
    const top = withUnit(systolic, unit)
    if (diastolic > systolic)
      refuse('Diastolic', `at most the systolic ${top}`, diastolic, ['systolic', 'diastolic', 'mean'])
    else if (typeof mean === 'number' && (mean < diastolic || mean > systolic))
      refuse('Mean', `${diastolic} to ${top}, between diastolic and systolic`, mean, ['mean'])
  }
}

/** Reads one value of a standard health characteristic; null for any other short UUID. It never throws. */
export function readHealthValue(uuid: string, bytes: Uint8Array): HealthValue | null {
  const profile = HEALTH_PROFILES.get(uuid)
  return profile ? new ValueReader(profile, bytes).read() : null
}

/** A central takes notifications where both are offered, so offering the other kind as well is a fault too. */
export function propertyFinding(uuid: string, properties: readonly Property[]): HealthFinding | null {
  const delivery = HEALTH_PROFILES.get(uuid)?.delivery
  const excluded = delivery === 'indicate' ? 'notify' : 'indicate'
  if (!delivery || (properties.includes(delivery) && !properties.includes(excluded))) return null
  const actual = properties.join(' and ') || 'none'
  const expected = properties.includes(delivery) ? `${delivery} without ${excluded}` : delivery
  return { code: 'wrong-property', field: 'Properties', expected, actual }
}
