import { describe, expect, it } from 'vitest'
import { decode } from '../../support/decode'
import { clock, printed, readEveryWay, signals } from '../../support/lines'

const read = (line, settings = {}, count = 40) => readEveryWay(printed(count, line), settings)
const each = (of) => signals(40).map(of)
const turn = (which: number) => signals(40).filter((_, at) => at % 2 === which)
const warnsOf = (pattern: RegExp) => expect.arrayContaining([expect.stringMatching(pattern)])

describe('a comma in a number', () => {
  it.each(['count: 107,V', 'P: 107,V Pa', 'P: -1,107,V.5 Pa', 'a: 1, b: 7,V, c: 2'])(
    'may mark thousands in %j',
    async (line) => {
      const { warnings } = await read((_, value) => line.replace('V', value))
      expect(warnings).toEqual(warnsOf(/commas=thousands/))
    },
  )

  it.each(['107,V', 'ECG,107,V', 'acc: 7,V,12', 'acc: 107, V', '{"acc":[107,V]}', 'acc: 1070,V'])(
    'raises no doubt in %j',
    (line) => {
      expect(decode('text', [printed(40, (_, value) => line.replace('V', `${value}`))]).warnings.join()).not.toMatch(
        /comma/,
      )
    },
  )

  it.each([
    ['thousands', 'count: 107,V', { count: each((value) => 107_000 + value) }],
    ['thousands', 'P: -1,000,V.5 Pa', { 'P [Pa]': each((value) => -1_000_000.5 - value) }],
    ['decimal', 'x: 0,V', { x: each((value) => value / 1000) }],
    ['separator', 'x: 7,V mV', { 'x [mV]': each(() => 7), 'x_2 [mV]': signals(40) }],
  ])('is read as the setting says: %s in %j', async (commas, line, expected) => {
    const { channels, warnings } = await read((_, value) => line.replace('V', value), { commas })
    expect([channels, warnings.join()]).toEqual([expected, expect.not.stringMatching(/comma/)])
  })
})

describe('a sign that stands apart', () => {
  it.each([
    ['T: -5.0 degC, Z: - V', 'Z', -1],
    ['Z = +  V', 'Z', 1],
    ['Z: 1, - V', 'Z_2', -1],
  ])('belongs to its number in %j', async (line, name, sign) => {
    const { channels, problems } = await read((_, value) => line.replace('V', value))
    expect([channels[name], problems]).toEqual([each((value) => sign * value), []])
  })

  it('is named where it may be a dash', async () => {
    expect((await read((_, value) => `acc: 1 - ${value}`)).warnings).toEqual(warnsOf(/minus sign/))
  })
})

describe('a channel number', () => {
  it.each([
    [(at, value) => `{"ch":${at % 2},"value":${value}}`, 'ch 0', 'ch 1'],
    [(at, value) => `millis=${10 * at} pin=${at % 2} raw=${value}`, 'pin 0 raw', 'pin 1 raw'],
    [
      (at, value) => `I (${10 * at}) adc: Unit: ADC_1, Channel: ${2 + (at % 2)}, Value: ${value.toString(16)}`,
      'Channel 2',
      'Channel 3',
    ],
  ])('parts the values: %#', async (line, first, second) => {
    const { channels, problems } = await read(line)
    expect([channels, problems]).toEqual([{ [first]: turn(0), [second]: turn(1) }, []])
  })

  it('leaves the names alone while it stays the same', async () => {
    expect((await read((_, value) => `ch: 2, value: ${value}`)).channels).toEqual({
      ch: each(() => 2),
      value: signals(40),
    })
    const { channels, warnings } = await read((at, value) => `ch: ${at < 30 ? 2 : 3}, value: ${value}`)
    expect([channels.value, channels['ch 3']]).toEqual([signals(30), signals(40).slice(30)])
    expect(warnings).toEqual(warnsOf(/Those of 2/))
  })

  it('is suspected under other labels', async () => {
    expect((await read((at, value) => `{"sensor":${at % 4},"value":${value}}`)).warnings).toEqual(warnsOf(/mixed/))
  })
})

describe('a unit that changes its prefix', () => {
  it.each([' ', ''])('gives one channel in the first unit: %j', async (gap) => {
    const line = (_, value) => (value < 520 ? `V: ${value + 480}${gap}mV` : `V: ${(value + 480) / 1000}${gap}V`)
    const { channels, problems } = await read(line)
    expect([channels, problems]).toEqual([{ 'V [mV]': each((value) => value + 480) }, []])
  })

  it('is converted after a zero too', () => {
    expect(decode('text', ['I: 1 mA\nI: 2 mA\nI: 3 mA\nI: 4 mA\nI: 0 A\nI: 2 A\nI: 5 uA\n']).values).toEqual({
      I: [1, 2, 3, 4, 0, 2000, 0.005],
    })
  })
})

describe('bytes that Python printed', () => {
  it.each([
    [String.raw`b'V,7\r\n'`, { ch1: signals(40), ch2: each(() => 7) }],
    [String.raw`b'V'`, { ch1: signals(40) }],
    [String.raw`bytearray(b'V\t7\n')`, { ch1: signals(40), ch2: each(() => 7) }],
    [String.raw`b'T: V \xc2\xb0C\r\n'`, { 'T [°C]': signals(40) }],
    [String.raw`Got: b'V\r\n'`, { Got: signals(40) }],
  ])('are read as the line in them: %s', async (line, expected) => {
    const { channels, problems } = await read((_, value) => line.replace('V', value))
    expect([channels, problems]).toEqual([expected, []])
  })

  it.each([String.raw`b'50'` + '\n' + String.raw`b'0\r\n'`, String.raw`b'500\r\n501\r\n'`])(
    'are named where they are no whole lines: %s',
    (lines) => expect(decode('text', [`${lines}\n`]).warnings).toEqual(warnsOf(/readline/)),
  )
})

it('a first column that climbs after a monitor’s stamp is named, and can be the time', async () => {
  const line = (at, value) => `${clock(20 * at)} -> ${10 * at},${value}`
  expect((await read(line, {}, 200)).warnings).toEqual(warnsOf(/timeColumn=ch1/))
  expect(await read(line, { timeColumn: 'ch1' }, 200)).toMatchObject({ channels: { ch2: signals(200) }, rates: [100] })
})
