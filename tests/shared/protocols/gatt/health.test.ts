import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { medicalFloat } from '@shared/protocols/gatt/health/medical-float'
import { propertyFinding, readHealthValue } from '@shared/protocols/gatt/health/read-value'
import { parseHex } from '@shared/util/bytes'
import { dataPath } from '../../../support/data'
import { decode } from '../../../support/decode'
import { describeWith } from '../../../support/suites'

const read = (uuid: string, hex: string) => readHealthValue(uuid, parseHex(hex))
const codesOf = (uuid: string, hex: string) => read(uuid, hex).findings.map(({ code }) => code)
const notify = (lines: [time: number, port: string, hex: string][], device = 'gatt') =>
  decode(
    device,
    lines.map(([time, port, hex]) => ({ time, port, bytes: parseHex(hex) })),
  )

function float(hex: string) {
  const bytes = Buffer.from(parseHex(hex))
  const number = medicalFloat(bytes.readUIntLE(0, bytes.length), bytes.length)
  return typeof number === 'string' ? number : number.value
}

describe('a health value', () => {
  it('has the numbers and special values of SFLOAT and FLOAT', () => {
    const specials = ['NaN', 'NRes', '+Inf', '-Inf', 'reserved']
    expect(['ff07', '0008', 'fe07', '0208', '0108'].map(float)).toEqual(specials)
    expect(['ffff7f00', '00008000', 'feff7f00', '02008000', '01008000'].map(float)).toEqual(specials)
    expect(['6400', 'e8f3', 'ffff', 'ff17', '0308', '700e00fe'].map(float)).toEqual([
      100, 100, -0.1, 20470, -2045, 36.96,
    ])
  })

  it.each([
    ['2a37', '00 48', { heartRate: 72, contact: null, rrIntervals: [] }],
    ['2a37', '1f 2c01 0a00 0004 0003', { heartRate: 300, contact: true, energy: 10, rrIntervals: [1000, 750] }],
    ['2a35', '01 a0f0 6bf0 7df0', { systolic: 16, diastolic: 10.7, mean: 12.5, unit: 'kPa' }],
    [
      '2a35',
      '1e 7800 5000 ff07 e807 02 1d 17 3b 3b 4000 ff 1200',
      {
        ...{ systolic: 120, diastolic: 80, mean: null, special: { mean: 'NaN' }, unit: 'mmHg', pulse: 64, user: null },
        ...{ timestamp: '2024-02-29 23:59:59', status: 18, statusWords: ['loose cuff', 'pulse below range'] },
      },
    ],
    ['2a36', '04 9600 ff07 ff07 4000', { cuffPressure: 150, unit: 'mmHg', pulse: 64 }],
    ['2a5e', '18 6100 4000 19f0', { spo2: 97, pulse: 64, pulseAmplitude: 2.5, clockNotSet: true }],
    [
      '2a5f',
      '03 6100 4000 6000 4100 6200 3f00',
      { spo2: 97, pulse: 64, fastSpo2: 96, fastPulse: 65, slowSpo2: 98, slowPulse: 63 },
    ],
    ['2a1c', '04 700e00fe 09', { temperature: 36.96, unit: '°C', site: 'eardrum' }],
    ['2a1e', '01 da0300ff', { temperature: 98.6, unit: '°F' }],
    ['2a19', '64', { battery: 100 }],
  ])('of %s reads %s', (uuid, hex, values) => {
    expect(read(uuid, hex).values).toEqual(values)
    expect(codesOf(uuid, hex)).toEqual([])
  })

  it.each([
    ['2a37', '01 48', 'too-short', '3 bytes for flags 0x01', '2'],
    ['2a19', '', 'too-short', '1 byte', '0'],
    ['2a37', '10 48 0004 07', 'spare-bytes', 'whole intervals of 2 bytes', '5, ending in 07'],
    ['2a37', 'a0 48', 'reserved-bits', 'reserved bits 5, 7 to be 0', '0xa0'],
    ['2a5f', '08 6100 4000 000001', 'reserved-bits', 'reserved bit 16 to be 0', '0x010000'],
    ['2a37', '02 48', 'contact-unsupported', expect.stringContaining('bit 2'), '0x02'],
    ['2a5f', '00 0108 4000', 'reserved-value', 'a number or a special value', '0x0801'],
    ['2a1c', '04 700e00fe 0a', 'reserved-value', '1 to 9', '10'],
    ['2a35', '10 7800 5000 5d00 1800', 'reserved-value', 'at most one of bits 3 and 4', '0x0018'],
    ['2a5e', '00 6500 4000', 'impossible-value', '0 to 100 %', '101 %'],
    ['2a19', '65', 'impossible-value', '0 to 100 %', '101 %'],
    ['2a1c', '02 700e00fe e907 02 1d 000000', 'impossible-date', 'a day up to 28', '2025-02-29 00:00:00'],
    ['2a1c', '02 700e00fe 1900 01 01 000000', 'impossible-date', 'a year from 1582 to 9999', '0025-01-01 00:00:00'],
    ['2a35', '00 5000 7800 5d00', 'pressure-order', 'at most the systolic 80 mmHg', '120 mmHg'],
  ])('of %s, %s, is a finding: %s', (uuid, hex, code, expected, actual) => {
    expect(read(uuid, hex).findings).toMatchObject([{ code, expected, actual }])
  })

  it('must be offered with its own property', () => {
    expect(propertyFinding('2a35', ['notify'])).toMatchObject({ expected: 'indicate', actual: 'notify' })
    expect(propertyFinding('2a1c', ['notify', 'indicate'])).toMatchObject({ expected: 'indicate without notify' })
    expect([propertyFinding('2a19', ['read']), propertyFinding('ffe1', [])]).toEqual([null, null])
  })
})

describe('health channels', () => {
  it('time beats by their sums, and leave a gap where contact or notifications were lost', () => {
    const { values, times } = notify([
      [10, '2a37', '16 3c 0003 0004'],
      [11.2, '2a37', '06 3c'],
      [12.1, '2a37', '16 3c 0005'],
      [13, '2a37', '14 3c 0004'],
      [14, '2a37', '16 3c 0004'],
      [20, '2a37', '16 3c 0004'],
    ])
    expect(values).toEqual({ heart_rate: [60, 60, 60, NaN, 60, 60], rr: [750, 1000, 1250, NaN, 1000, NaN, 1000] })
    expect(times.rr.filter((_, at) => values.rr[at])).toEqual([9, 10, 11.25, 14, 20])
  })

  it('keep units apart, and are blank for what is no measurement', () => {
    const { values } = notify([
      [0, '2a1c', '00 700e00fe'],
      [1, '2a1c', '01 da0300ff'],
      [2, '2a1c', '00 ffff7f00'],
      [3, '2a5f', '00 6100 4000'],
      [4, '2a5f', '08 6100 4000 000800'],
      [5, '2a5f', '00 7f00 0000'],
      [6, '2a5f', '00 61'],
      [7, '2a19#2', '32'],
    ])
    expect(values).toEqual({
      temperature: [36.96, NaN],
      temperature_F: [98.6],
      spo2: [97, NaN, NaN, NaN],
      pulse: [64, NaN, NaN, NaN],
      'battery#2': [50],
    })
  })

  it('report a repeated fault three times in 250 values, and mark every value', () => {
    const { events } = notify(Array.from({ length: 250 }, (_, at) => [at, '2a19', (101 + (at % 100)).toString(16)]))
    expect(events.filter(({ type }) => type === 'finding').map(({ fields }) => fields.count)).toEqual([1, 10, 100])
    expect(events.filter(({ fields }) => fields.findings?.[0] === 'impossible-value')).toHaveLength(250)
  })

  it('leave a WiER’s battery as it was', () => {
    const { events, values } = notify([[0, '2a19', '65']], 'wier')
    expect(events.map(({ fields }) => fields)).toEqual([{ op: 'notification', characteristic: '2a19' }])
    expect(values.battery).toBeUndefined()
  })
})

describeWith(['data'], 'published GATT values', () => {
  const vectors = (what: RegExp) =>
    readFileSync(dataPath('vectors/gatt.jsonl'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .filter((vector) => what.test(vector.what))
  const NAMES = {
    ...{ bpm: 'heartRate', time: 'timestamp', cuff: 'cuffPressure', percent: 'battery' },
    ...{ device_status: 'deviceStatus', pulse_amplitude: 'pulseAmplitude', clock_not_set: 'clockNotSet' },
  }

  it('read as their sources say', () => {
    const all = vectors(/^2A(37|35|36|5E|5F|1C|19)$/)
    expect(all).toHaveLength(20)
    for (const { what, hex, expect: wanted } of all) {
      const uuid = what.toLowerCase()
      const { error, rr_1024: counts, ...plain } = wanted
      expect(codesOf(uuid, hex), hex).toEqual(error ? [error === 'too short' ? 'too-short' : 'spare-bytes'] : [])
      if (error) continue
      const values = Object.fromEntries(Object.entries(plain).map(([key, value]) => [NAMES[key] ?? key, value]))
      if (counts) values.rrIntervals = counts.map((count) => (count * 1000) / 1024)
      if (values.unit === 'C') values.unit = '°C'
      expect(read(uuid, hex).values, hex).toMatchObject(values)
    }
    for (const vector of vectors(/FLOAT/)) expect(float(vector.hex)).toBe(vector.expect)
  })

  it('show each fault of a monitor that breaks the specification, and keep its swapped pulse out of the channel', () => {
    const [{ hex, expect: wanted }] = vectors(/NON-CONFORMING/)
    expect(codesOf('2a35', hex)).toEqual(
      expect.arrayContaining(['reserved-bits', 'impossible-value', 'spare-bytes', 'pressure-order']),
    )
    const { systolic, diastolic } = wanted
    const { values } = notify([[0, '2a35', hex]])
    expect(values).toEqual({ systolic: [systolic], diastolic: [diastolic], mean: [NaN], cuff_pulse: [NaN] })
  })
})
