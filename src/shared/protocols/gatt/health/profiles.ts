import { DATE_TIME_BYTES } from './date-time'

export const FIELD_BYTES = { u8: 1, u16: 2, u24: 3, sfloat: 2, float: 4, date: DATE_TIME_BYTES } as const

/** What each bit says when it is set. A bit that is left out is reserved. */
export type BitWords = Readonly<Partial<Record<number, string>>>

export interface Scale {
  readonly unit: string
  /** A value outside it is impossible. */
  readonly range?: readonly [low: number, high: number]
}

export interface HealthField {
  /** Its name in `values`. A field without one is unused. */
  readonly key?: string
  readonly label: string
  readonly type: keyof typeof FIELD_BYTES
  /** It is there only if this flag is set. */
  readonly when?: number
  /** It is there only if this flag is clear. */
  readonly unless?: number
  /** Of two, flag 0 picks the second. */
  readonly scale?: Scale | readonly [Scale, Scale]
  /** The unit's worth of one count. */
  readonly step?: number
  /** It comes once or more, to the end of the value. */
  readonly repeats?: true
  readonly bits?: BitWords
  /** While one of these bits is set, the numbers are no measurement of the present. */
  readonly voidingBits?: readonly number[]
  /** Bits that are reserved as a combination. */
  readonly exclusiveBits?: readonly number[]
  /** The meanings of 1, 2 and so on. Other numbers are reserved. */
  readonly choices?: readonly string[]
  /** The number that stands for "unknown". */
  readonly unknown?: number
  /** The channel and the readout that it feeds. */
  readonly series?: Series
}

export interface Series {
  /** The second of two scales adds its unit, so that a channel never has two. */
  readonly channel: string
  /** The readout's `quantity`. Without one there is no readout. */
  readonly quantity?: string
  /** Where the field's label would not tell it from another characteristic's. */
  readonly label?: string
  /** Sensors send 0 when they have no value. */
  readonly zeroIsBlank?: true
  /** As in `ChannelSpec`. */
  readonly minor?: true
}

export interface HealthProfile {
  readonly service: string
  /** The property that it must have. */
  readonly delivery: 'notify' | 'indicate' | 'read'
  /** `stream` comes about once a second, `once` after each measurement, and `change` when the value changes. */
  readonly pace: 'stream' | 'once' | 'change'
  /** Null where the value starts with no flags byte. */
  readonly flags: BitWords | null
  readonly contactFlags?: { readonly supported: number; readonly made: number }
  /** Flags that add no field, by their names in `values`. */
  readonly plainFlags?: Readonly<Record<string, number>>
  readonly fields: readonly HealthField[]
}

// The specification gives these no upper limit. The ones here are beyond any animal, and catch swapped bytes.
const RATE: Scale = { unit: '/min', range: [0, 1000] }
const PERCENT: Scale = { unit: '%', range: [0, 100] }
const pressure = (lowest: number): readonly [Scale, Scale] => [
  { unit: 'mmHg', range: [lowest * 1000, 1000] },
  { unit: 'kPa', range: [lowest * 133, 133] },
]
const ARTERIAL = pressure(0)
const DEGREES: readonly [Scale, Scale] = [
  { unit: '°C', range: [-273.15, 1000] },
  { unit: '°F', range: [-459.67, 1832] },
]

const vital = (channel: string, quantity: string, label?: string): Series => ({
  channel,
  quantity,
  label,
  zeroIsBlank: true,
})
const sfloat = (key: string, label: string, scale: HealthField['scale'], more: Partial<HealthField>): HealthField => ({
  key,
  label,
  type: 'sfloat',
  scale,
  ...more,
})
const timestamp = (when: number): HealthField => ({ key: 'timestamp', label: 'Time stamp', type: 'date', when })

const bpm = { key: 'heartRate', label: 'Heart rate', scale: RATE, series: vital('heart_rate', 'heart-rate') }
const HEART_RATE: HealthProfile = {
  service: '180d',
  delivery: 'notify',
  pace: 'stream',
  flags: { 0: '16-bit rate', 1: 'contact made', 2: 'contact supported', 3: 'energy', 4: 'RR intervals' },
  contactFlags: { supported: 2, made: 1 },
  fields: [
    { ...bpm, type: 'u8', unless: 0 },
    { ...bpm, type: 'u16', when: 0 },
    { key: 'energy', label: 'Energy', type: 'u16', when: 3, scale: { unit: 'kJ' } },
    {
      key: 'rrIntervals',
      label: 'RR interval',
      type: 'u16',
      when: 4,
      repeats: true,
      step: 1000 / 1024,
      scale: { unit: 'ms', range: [0.9, 64_000] },
      series: { channel: 'rr' },
    },
  ],
}

const PRESSURE_FLAGS = { 0: 'kPa', 1: 'time stamp', 2: 'pulse', 3: 'user', 4: 'status' }
const afterPressures = (series?: Series): HealthField[] => [
  timestamp(1),
  sfloat('pulse', 'Pulse', RATE, { when: 2, series }),
  { key: 'user', label: 'User', type: 'u8', when: 3, unknown: 255 },
  {
    key: 'status',
    label: 'Status',
    type: 'u16',
    when: 4,
    bits: {
      0: 'movement',
      1: 'loose cuff',
      2: 'irregular pulse',
      3: 'pulse above range',
      4: 'pulse below range',
      5: 'wrong position',
    },
    exclusiveBits: [3, 4],
  },
]

const BLOOD_PRESSURE: HealthProfile = {
  service: '1810',
  delivery: 'indicate',
  pace: 'once',
  flags: PRESSURE_FLAGS,
  fields: [
    sfloat('systolic', 'Systolic', ARTERIAL, { series: vital('systolic', 'systolic') }),
    sfloat('diastolic', 'Diastolic', ARTERIAL, { series: vital('diastolic', 'diastolic') }),
    sfloat('mean', 'Mean', ARTERIAL, { series: vital('mean', 'mean-pressure', 'Mean pressure') }),
    ...afterPressures(vital('cuff_pulse', 'pulse-rate', 'Cuff pulse')),
  ],
}

const CUFF_PRESSURE: HealthProfile = {
  service: '1810',
  delivery: 'notify',
  pace: 'stream',
  flags: PRESSURE_FLAGS,
  fields: [
    sfloat('cuffPressure', 'Cuff pressure', pressure(-1), { series: { channel: 'cuff', quantity: 'cuff-pressure' } }),
    { label: 'Unused', type: 'sfloat' },
    { label: 'Unused', type: 'sfloat' },
    ...afterPressures(),
  ],
}

const oximeterStatus = (firstFlag: number): HealthField[] => [
  {
    key: 'status',
    label: 'Status',
    type: 'u16',
    when: firstFlag,
    bits: {
      5: 'ongoing',
      6: 'early estimate',
      7: 'validated',
      8: 'fully qualified',
      9: 'from storage',
      10: 'demo',
      11: 'test',
      12: 'calibrating',
      13: 'unavailable',
      14: 'questionable',
      15: 'invalid',
    },
    voidingBits: [9, 13, 15],
  },
  {
    key: 'deviceStatus',
    label: 'Device status',
    type: 'u24',
    when: firstFlag + 1,
    bits: {
      0: 'display updating',
      1: 'equipment fault',
      2: 'processing irregular',
      3: 'inadequate signal',
      4: 'poor signal',
      5: 'low perfusion',
      6: 'erratic',
      7: 'non-pulsatile',
      8: 'questionable pulse',
      9: 'analysing',
      10: 'interference',
      11: 'not on the user',
      12: 'unknown sensor',
      13: 'displaced',
      14: 'sensor fault',
      15: 'sensor unplugged',
    },
    voidingBits: [1, 11, 13, 14, 15],
  },
  sfloat('pulseAmplitude', 'Pulse amplitude', PERCENT, { when: firstFlag + 2 }),
]

const SPOT_CHECK: HealthProfile = {
  service: '1822',
  delivery: 'indicate',
  pace: 'once',
  flags: { 0: 'time stamp', 1: 'status', 2: 'device status', 3: 'pulse amplitude', 4: 'clock not set' },
  plainFlags: { clockNotSet: 4 },
  fields: [
    sfloat('spo2', 'SpO₂', PERCENT, { series: vital('spot_spo2', 'spo2', 'Spot SpO₂') }),
    sfloat('pulse', 'Pulse', RATE, { series: vital('spot_pulse', 'pulse-rate', 'Spot pulse') }),
    timestamp(0),
    ...oximeterStatus(1),
  ],
}

const CONTINUOUS_OXIMETRY: HealthProfile = {
  service: '1822',
  delivery: 'notify',
  pace: 'stream',
  flags: { 0: 'fast pair', 1: 'slow pair', 2: 'status', 3: 'device status', 4: 'pulse amplitude' },
  fields: [
    sfloat('spo2', 'SpO₂', PERCENT, { series: vital('spo2', 'spo2') }),
    sfloat('pulse', 'Pulse', RATE, { series: vital('pulse', 'pulse-rate') }),
    sfloat('fastSpo2', 'Fast SpO₂', PERCENT, { when: 0 }),
    sfloat('fastPulse', 'Fast pulse', RATE, { when: 0 }),
    sfloat('slowSpo2', 'Slow SpO₂', PERCENT, { when: 1 }),
    sfloat('slowPulse', 'Slow pulse', RATE, { when: 1 }),
    ...oximeterStatus(2),
  ],
}

const SITES = ['armpit', 'body', 'ear', 'finger', 'gut', 'mouth', 'rectum', 'toe', 'eardrum']
const thermometer = (channel: string, label?: string): Omit<HealthProfile, 'delivery' | 'pace'> => ({
  service: '1809',
  flags: { 0: 'Fahrenheit', 1: 'time stamp', 2: 'site' },
  fields: [
    {
      key: 'temperature',
      label: 'Temperature',
      type: 'float',
      scale: DEGREES,
      series: { channel, quantity: 'temperature', label },
    },
    timestamp(1),
    { key: 'site', label: 'Site', type: 'u8', when: 2, choices: SITES },
  ],
})

const BATTERY: HealthProfile = {
  service: '180f',
  delivery: 'read',
  pace: 'change',
  flags: null,
  fields: [
    {
      key: 'battery',
      label: 'Battery',
      type: 'u8',
      scale: PERCENT,
      series: { channel: 'battery', quantity: 'battery', minor: true },
    },
  ],
}

/** By the characteristic's short UUID. */
export const HEALTH_PROFILES: ReadonlyMap<string, HealthProfile> = new Map([
  ['2a37', HEART_RATE],
  ['2a35', BLOOD_PRESSURE],
  ['2a36', CUFF_PRESSURE],
  ['2a5e', SPOT_CHECK],
  ['2a5f', CONTINUOUS_OXIMETRY],
  ['2a1c', { ...thermometer('temperature'), delivery: 'indicate', pace: 'once' }],
  ['2a1e', { ...thermometer('probe_temperature', 'Probe temperature'), delivery: 'notify', pace: 'stream' }],
  ['2a19', BATTERY],
])
