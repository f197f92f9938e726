import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { tempFile } from '../../../support/clean-up'
import { fixturePath } from '../../../support/data'
import { decode, readAll } from '../../../support/decode'
import { clock, pad, printed, readEveryWay, signal, signals } from '../../../support/lines'

const firsts = (channels) =>
  Object.fromEntries(Object.entries(channels).map(([name, values]: [string, number[]]) => [name, values[0]]))
const fixture = (name: string) => readFileSync(fixturePath(`lines/${name}.log`))
const LOCAL_START = new Date(2024, 2, 5, 10, 15).getTime()

describe('a sketch’s output', () => {
  it.each([
    ['esp-idf', { ECG: 500 }, [20], 100],
    ['esp-idf-colour', { red: 500, ir: 537 }, [20, 20], 100],
    ['zephyr', { ecg: 500 }, [20], 100],
    ['platformio', { ch1: 500 }, [20], 100],
    ['comment-frames', { ch1: 500, ch2: 1500, ch3: 2500 }, [20, 20, 20], null],
    ['json', { ir: 500 }, [20], 100],
    ['json-spaced', { ecg: 500, acc: 1, acc_2: 2, acc_3: 3 }, [20, 20, 20, 20], null],
    ['tuple', { ch1: 500, ch2: 537 }, [20, 20], null],
    ['brackets', { R: 500, IR: 537, G: 0 }, [20, 20, 20], null],
    ['slash', { 'Heart rate [bpm]': 70, 'SpO2 [%]': 96 }, [20, 20], null],
    ['bar', { now: 500.5, mean: 2.5 }, [20, 20], null],
    ['letter', { S: 500, B: 72, Q: 830 }, [20, 4, 4], null],
    ['tagged', { ECG: 500, PPG: 1500 }, [20, 20], null],
    ['two-units', { 'Pressure [kPa]': 16, 'Pressure_2 [mmHg]': 120 }, [20, 20], null],
    ['unit-in-label', { 'Pressure [mmHg]': 150.25, 'Temp [C]': 24.5 }, [20, 20], null],
    ['trailing-words', { IR: 500, BPM: 0 }, [30, 30], null],
    ['hex', { ecg: 50_000 }, [20], null],
    ['bare-hex', { ch1: 328 }, [32], null],
    ['teleplot-batch', { ecg: 500 }, [40], 100],
    ['dash-stamp', { ch1: 40.5, ch2: 19 }, [20, 20], 0.5],
  ])('%s.log gives %j', async (name, values, lengths, rate) => {
    const { channels, rates, problems, session } = await readEveryWay(fixture(name))
    expect(firsts(channels)).toEqual(values)
    expect(session.channels.map(({ length }) => length)).toEqual(lengths)
    expect([rates[0], problems]).toEqual([rate, []])
  })

  it.each([
    ['slow-label', 'temp', [0.1, 0.3, 0.5, 0.7, 0.9]],
    ['late-label', 'HR', signals(20).map((_, at) => (20 + at) / 100)],
  ])('in %s.log keeps its place at a stated rate', async (name, label, expected) => {
    for (const options of [{ rate: 100 }, { rate: 100, device: 'text' }, { settings: { rate: 100 } }]) {
      const { times } = await readAll(fixturePath(`lines/${name}.log`), options)
      expect(times[label].map((time) => +time.toFixed(9))).toEqual(expected)
    }
  })
})

it('a log with colours may be saved as UTF-16, with CR for its line ends', async () => {
  const { values } = await readAll(
    tempFile('a.log', Buffer.from(`\ufeff${fixture('esp-idf-colour')}`.replaceAll('\n', '\r'), 'utf16le')),
  )
  expect(values.red).toEqual(signals(20))
})

describe('a prefix', () => {
  it.each([
    ['ESP-IDF’s system time', (ms, value) => `I (${clock(ms)}) app: ecg: ${value}`],
    ['ESP-IDF’s date', (ms, value) => `W (25-03-05 ${clock(ms)}) ecg: ${value}`],
    ['ESP-IDF in the Arduino monitor', (ms, value) => `${clock(ms - (ms % 30))} -> I (${ms}) ecg: ${value}`],
    ['Arduino-ESP32', (ms, value) => `[${pad(ms, 6, ' ')}][I][main.cpp:89] loop(): ecg=${value}`],
    ['Arduino-ESP32 with a tag', (ms, value) => `[${pad(ms, 6, ' ')}][D][main.cpp:89] loop(): [ecg] ${value}`],
    ['Zephyr’s debug level', (ms, value) => `[00:00:00.${pad(ms, 3)},000] <dbg> main: work: ecg ${value}`],
    ['Zephyr’s shell', (ms, value) => `\x1b[32muart:~$ \x1b[8D\x1b[J[30:00:00.${pad(ms, 3)},000] <inf> ecg: ${value}`],
    ['Zephyr’s seconds', (ms, value) => `[${(1 + ms / 1000).toFixed(6).padStart(12)}] <inf> app: ecg=${value}`],
    ['a tick with its unit', (ms, value) => `[${ms} ms] [INFO] ecg=${value}`],
    ['Python’s logging', (ms, value) => `2024-03-05 ${clock(ms).replace('.', ',')} - app - INFO - ecg=${value}`],
    ['defmt', (ms, value) => `${(ms / 1000).toFixed(6)} INFO [main.rs:12] ecg=${value}`],
    ['a file name’s form', (ms, value) => `2024-03-05_${clock(ms).replaceAll(':', '-')},ecg=${value}`],
    ['tio', (ms, value) => `[${clock(ms)}] ecg:${value}`],
    ['CoolTerm', (ms, value) => `2024-03-05 ${clock(ms)}\tecg:${value}`],
    ['a time in JSON', (ms, value) => JSON.stringify({ ecg: `${value}`, at: `2024-03-05T${clock(ms)}Z` })],
    ['a label with a unit', (ms, value) => `Time (ms): ${ms}, ecg: ${value}`],
    ['micros', (ms, value) => `micros=${77 + 1000 * ms} ecg=${value}`],
  ])('of %s is the time', async (_, line) => {
    const { channels, rates, problems, warnings } = await readEveryWay(printed(40, (at, value) => line(10 * at, value)))
    expect([channels, rates, problems, warnings]).toEqual([{ ecg: signals(40) }, [100], [], []])
  })

  it.each([
    ['ms', (at, value) => `[${pad(1000 + 10 * at, 8)}] <inf> app: ecg=${value}`],
    ['ticks of 32,768 Hz', (at, value) => `00> [${pad(34_914 + Math.round(327.68 * at), 8)}] <info> app: ecg ${value}`],
    ['ms', (at, value) => `${10 * at}: ecg=${value}`],
    ['ms', (at, value) => `>t:${10 * at}\n>ecg:${value}`],
  ])('with no unit is read as %s, and a warning says so', async (unit, line) => {
    const text = printed(60, line)
    const { channels, rates, warnings } = await readEveryWay(text)
    expect([channels, rates]).toEqual([{ ecg: signals(60) }, [100]])
    expect(warnings).toEqual([expect.stringMatching(`read as ${unit}, .*timeUnit`)])
    expect((await readEveryWay(text, { timeUnit: 'us' })).rates[0]).toBeGreaterThan(3000)
  })

  it.each([
    (value) => `00> <info> app: ecg: ${value}\n00> `,
    (value) => `<info> app: ADS1292 data: ecg: ${value}`,
    (value) => `I: ecg=${value}`,
    (value) => `INFO:root:ecg=${value}`,
    (value) => `[I][main.cpp:89] loop(): ecg: ${value}`,
  ])('with no time is set aside: %#', async (line) => {
    const { channels, problems } = await readEveryWay(printed(20, (_, value) => line(value)))
    expect([channels, problems]).toEqual([{ ecg: signals(20) }, []])
  })

  it.each([
    [(ms) => `2024-03-05-${clock(ms)};5;6`, LOCAL_START],
    [(ms) => `[Tue Mar 05 ${clock(ms)} 2024] a=5`, LOCAL_START],
    [(ms) => `2024-03-05T${clock(ms)}-01:30 a=5`, Date.UTC(2024, 2, 5, 11, 45)],
    [(ms) => `{"ts":${1.7e12 + ms},"a":5}`, 1.7e12],
    [(ms) => `>a:${1.7e12 + ms}:5`, 1.7e12],
    [(ms) => `05/03/2024 ${clock(ms)} a=5`, null],
  ])('gives the start where its date is clear: %#', async (line, start) => {
    expect(await readEveryWay(printed(20, (at) => line(500 * at)))).toMatchObject({ start, problems: [] })
  })

  it('yields to a stated rate', async () => {
    expect((await readEveryWay(fixture('esp-idf'), { rate: 250 })).rates).toEqual([250])
  })
})

describe('a line', () => {
  it.each([
    ['[V, 7]', { ch1: 500, ch2: 7 }],
    ['(V,)', { ch1: 500 }],
    ['(V, (1.5, 2.5))', { ch1: 500, ch2: 1.5, ch3: 2.5 }],
    ['<V,7>', { ch1: 500, ch2: 7 }],
    ['$V 7;', { ch1: 500, ch2: 7 }],
    ['*V,7#', { ch1: 500, ch2: 7 }],
    ['\x02V,7\x03', { ch1: 500, ch2: 7 }],
    ["{'ecg': V, 'hr': None}", { ecg: 500, hr: NaN }],
    ["('ecg', V)", { ecg: 500 }],
    ['Reading(red=V, ir=7)', { red: 500, ir: 7 }],
    ['DATA: {"ecg": V, "imu": {"x": 1}}', { ecg: 500, 'imu.x': 1 }],
    ['{\n  "ecg": V,\n  "ppg": 7\n}', { ecg: 500, ppg: 7 }],
    ['{"sensor":"ecg","value":V,"unit":"mV"}\n{"sensor":"ppg","value":7}', { 'ecg [mV]': 500, ppg: 7 }],
    ['E;V\nP;7;8', { E: 500, P: 7, P_2: 8 }],
    ['ECG V\nPPG 7', { ECG: 500, PPG: 7 }],
    ['[ecg] V [ppg] 7', { ecg: 500, ppg: 7 }],
    ['+ECG: V, 3V3: 3.3', { ECG: 500, '3V3': 3.3 }],
    ['ECG,V,PPG,7', { ECG: 500, PPG: 7 }],
    ['XV Y-7', { X: 500, Y: -7 }],
    ['R V G 7 B 8', { R: 500, G: 7, B: 8 }],
    ['ECG -> V | PPG => 7', { ECG: 500, PPG: 7 }],
    ['HR: V - SpO2: 97', { HR: 500, SpO2: 97 }],
    ['BP: V/80 mmHg, pulse 72 bpm', { 'BP [mmHg]': 500, 'BP_2 [mmHg]': 80, 'pulse [bpm]': 72 }],
    ['Temperature is V C', { 'Temperature [C]': 500 }],
    ['pressure_mmHg=V temp_c=24 acc_x=1', { 'pressure_mmHg [mmHg]': 500, 'temp_c [C]': 24, acc_x: 1 }],
    ['ecg=01F4h', { ecg: 500 }],
    ['0x1F4,0x00000007', { ch1: 500, ch2: 7 }],
    ['>pos:7:V|xy', { pos: 500, 'pos x': 7 }],
    ['Accel: x=V\nGyro: x=7', { 'Accel x': 500, 'Gyro x': 7 }],
    ['Accel X: V \tY: 1 m/s^2\nGyro X: 7 \tY: 8', { 'Accel X': 500, 'Accel Y [m/s^2]': 1, 'Gyro X': 7, 'Gyro Y': 8 }],
    ['<inf> ecg: raw=V\n<inf> ppg: raw=7', { 'ecg raw': 500, 'ppg raw': 7 }],
    ['Object = V*C\nObject = 7*F', { 'Object (*C) [*C]': 500, 'Object (*F) [*F]': 7 }],
  ])('such as %j gives %j', async (line, expected) => {
    const { channels, problems } = await readEveryWay(printed(12, (_, value) => line.replace('V', `${value}`)))
    expect([firsts(channels), problems]).toEqual([expected, []])
    expect(Object.values(channels).map((values: number[]) => values.length)).toEqual(
      Object.keys(expected).map(() => 12),
    )
  })

  it('may have a degree sign in Latin-1', async () => {
    const bytes = Buffer.from(
      printed(9, (_, value) => `Temp: ${value} °C`),
      'latin1',
    )
    expect((await readEveryWay(bytes)).channels).toEqual({ 'Temp [°C]': signals(9) })
  })

  it.each([
    (value) => `{"ch1":${value}}`,
    (value) => `/*${value}*/`,
    (value) => `ch1:${value} `,
    (value) => `${value},`,
  ])('needs no line end: %#', async (frame) => {
    const { channels, problems } = await readEveryWay(printed(700, (_, value) => frame(value), ''))
    expect([channels, problems]).toEqual([{ ch1: signals(700) }, []])
  })

  it.each([
    [40, (values) => `${values.join(' ')}\n`],
    [300, (values) => `${values.join(', ')}\n`],
    [100_000, (values) => `[${values.join(', ')}]\n`],
  ])('of %i values, alone in a file, is one signal', async (count, print) => {
    const { values, warnings } = await readAll(tempFile('one.txt', print(signals(count))))
    expect([values, warnings[0]]).toEqual([{ ch1: signals(count) }, expect.stringMatching(/one signal/)])
  })
})

describe('hex with no 0x', () => {
  it('is told label by label', async () => {
    const { channels, warnings } = await readEveryWay(
      printed(30, (_, value) => `ecg:${(100 * value).toString(16)} ppg:${value}`),
    )
    expect(channels).toEqual({ ecg: signals(30).map((value) => 100 * value), ppg: signals(30) })
    expect(warnings[0]).toMatch(/read as hex.*numbers=decimal/)
  })

  it('may follow a tag, or a time in decimal', async () => {
    const hex = (value: number) => (100 * value).toString(16).toUpperCase()
    const expected = signals(30).map((value) => 100 * value)
    expect((await readEveryWay(printed(30, (_, value) => `ECG,${hex(value)}`))).channels).toEqual({ ECG: expected })
    const { channels } = await readEveryWay(printed(30, (at, value) => `${10 * at},${hex(value)}`))
    expect([channels.ch1[29], channels.ch2]).toEqual([290, expected])
  })

  it('that starts with digits alone is right in a file, and live it is named', async () => {
    const text = printed(40, (at) => (0x140 + at).toString(16))
    const all = signals(40).map((_, at) => 0x140 + at)
    expect((await readAll(tempFile('hex.log', text))).values.ch1).toEqual(all)
    const live = decode('text', [text])
    expect([live.values.ch1.slice(10), live.warnings[0]]).toEqual([
      all.slice(10),
      expect.stringMatching(/before these were read as decimal.*numbers=hex/),
    ])
    expect(decode('text', [text], { numbers: 'hex' }).values.ch1).toEqual(all)
  })

  it('is not suspected in degrees, nor read from a lone 51C', () => {
    expect(decode('text', ['20C\n21C\n22C\n20C\n']).values.ch1).toEqual([20, 21, 22, 20])
    expect(decode('text', ['510\n511\n512\n51C\n513\n'])).toMatchObject({
      values: { ch1: [510, 511, 512, NaN, 513] },
      problems: [expect.stringMatching(/"51C".*numbers=hex/)],
    })
  })
})

describe('what is not plotted', () => {
  const BOOT = [
    'rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)',
    ...[30, 31, 32].map((part) => `load:0x3fff00${part},len:7104`),
    'entry 0x4008064c',
    ...[0, 1, 2].map((part) => `I (9${part}) esp_image: segment ${part}: size=( 42420) map`),
    'I (250) max30102: part id: 0x15',
    'I (251) app: Found 1 device',
    '2 sensors ready',
  ]

  it.each([
    [(at, value) => `I (${300 + 10 * at}) ECG: ${value}`, { ECG: 500 }],
    [(_, value) => `${value},537`, { ch1: 500, ch2: 537 }],
    [(_, value) => `${value}`, { ch1: 500 }],
  ])('is a boot message, and each is a problem: %#', async (line, expected) => {
    const { channels, problems, session } = await readEveryWay(`${BOOT.join('\n')}\n${printed(20, line)}`)
    expect([firsts(channels), session.channels[0].length, problems.length]).toEqual([expected, 20, BOOT.length])
  })

  it.each([
    ['90) ecg: 511', (at, value) => `I (${300 + 10 * at}) ecg: ${value}`],
    [' ecg: 511', (at, value) => `I (${300 + 10 * at}) ecg: ${value}`],
    ['0:14:59.990 > ecg:511', (at, value) => `${clock(10 * at)} > ecg:${value}`],
    ['"ecg": 511}', (_, value) => `{"ecg": ${value}}`],
    ['CG,511', (_, value) => `ecg,${value}`],
  ])('is a first line cut to %j', async (first, line) => {
    const { channels, problems } = await readEveryWay(`${first}\n${printed(20, line)}`)
    expect([channels, problems.length]).toEqual([{ ecg: signals(20) }, 1])
  })

  it.each([
    [(value, on) => `ecg:${value}${on ? ' No finger?' : ''}`, 'No finger?'],
    [(value, on) => `ecg:${value}${on ? ' BEAT' : ''}`, 'BEAT'],
    [(value, on) => `ecg:${value}${on ? ' <- beat' : ''}`, 'beat'],
    [(value, on) => `ecg:${value}${on ? ' *' : ''}`, '*'],
    [(value, on) => `${value}${on ? ' beat' : ''}`, 'beat'],
    [(value, on) => (on ? `state: OFF ecg=${value}` : `ecg=${value}`), 'state: OFF'],
    [(value, on) => JSON.stringify({ ecg: value, leadOff: on || undefined }), 'leadOff: true'],
  ])('is words beside a value, listed where they start: %#', async (line, words) => {
    const { values, events, warnings } = await readEveryWay(printed(30, (at, value) => line(value, at % 10 > 6)))
    expect(Object.values(values)).toEqual([signals(30)])
    expect(events.map(({ type, summary }) => [type, summary])).toEqual(Array(3).fill(['words', words]))
    expect(warnings[0]).toContain(words)
  })

  it.each([
    ['ecg:V', ['ecg:51x', 'ecg:5#3', 'ecg:5ecg:533', 'ecg:', 'ecg:--']],
    ['V', ['51C', '5#3', '$12', '51#', '51)']],
    ['(V, 1)', ['(5', '(511)', '511, 1']],
    ['{"ecg":V,"b":1}', ['{"ecg":51', '{"ecg":"err","b":1}']],
  ])('is a damaged %j, which leaves a gap', (form, damaged) => {
    const lines = printed(10, (_, value) => form.replace('V', `${value}`))
    for (const line of damaged) {
      const { values, problems } = decode('text', [`${lines}${line}\n${lines}`], { rate: 100 })
      expect([line, Object.values(values)[0], problems.length]).toEqual([
        line,
        [...signals(10), NaN, ...signals(10)],
        1,
      ])
    }
  })

  it('is a line with a wrong checksum, where the others are right', async () => {
    const { channels, problems } = await readEveryWay(`${'$ECG,500*58\n'.repeat(4)}$ECG,100*58\n$ECG,500*58\n`)
    expect([channels, problems]).toEqual([{ ECG: [500, 500, 500, 500, NaN, 500] }, [expect.stringMatching(/checksum/)]])
    expect((await readEveryWay('$ECG,500*00\n'.repeat(4))).warnings[0]).toMatch(/read unchecked/)
  })

  it('is a message under the signal’s own tag, which is no lost sample', async () => {
    const line = (at, value) => `I (${10 * at}) ECG: ${value}${at === 9 ? '\nW (95) ECG: lead off' : ''}`
    const { channels, problems } = await readEveryWay(printed(20, line))
    expect([channels, problems]).toEqual([{ ECG: signals(20) }, [expect.stringMatching(/lead off/)]])
  })

  it('is a burst of noise at the start', async () => {
    const bytes = Buffer.from(
      `${'\x8c\x1c\x03\x9e\x01l'.repeat(30)}\n${printed(40, (_, value) => `a:${value}`)}`,
      'latin1',
    )
    expect(await readEveryWay(bytes)).toMatchObject({ channels: { a: signals(40) }, problems: [expect.any(String)] })
  })

  it('is a label that came too seldom, with its count', () => {
    const { problems } = decode('text', [`gain: 6\ngain: 12\n${printed(9, (_, value) => `ecg:${value}`)}`])
    expect(problems).toEqual([expect.stringMatching(/2 values.*"gain" does not keep coming/)])
  })

  it.each([5, 60])('is not a label that comes every %d s among fast ones', (period) => {
    const second = (_, time) => ({ time, bytes: `${time % period ? '' : 'battery:87\n'}${'ecg:1\n'.repeat(250)}` })
    const { values, problems } = decode('text', Array.from({ length: 2 * period + 1 }, second))
    expect([values.battery, problems]).toEqual([[87, 87, 87], []])
  })

  it('is a label that came once, which is told while the lines go on', () => {
    const second = (_, time) => ({ time, bytes: `${time ? '' : 'gain:6\n'}${'ecg:1\n'.repeat(10)}` })
    const { events } = decode('text', Array.from({ length: 100 }, second))
    expect(events).toMatchObject([{ time: 71, summary: expect.stringMatching(/"gain" does not keep coming/) }])
  })

  it.each([(count, value) => `seq=${count} ecg=${value}`, (count, value) => `Sample ${count}: ecg=${value}`])(
    'is a counter, whose jumps are lost samples: %#',
    async (line) => {
      const text = printed(30, (at, value) => line(at < 20 ? at : at + 2, value))
      const { channels, problems, warnings } = await readEveryWay(text, { rate: 100 })
      expect(channels).toEqual({ ecg: signals(30).toSpliced(20, 0, NaN, NaN) })
      expect([problems, warnings]).toEqual([[expect.stringMatching(/2 lines/)], [expect.stringMatching(/counts the/)]])
    },
  )
})

describe('a guess', () => {
  it('is no clock where the label is a temperature, or where the user says so', async () => {
    const warming = printed(30, (at, value) => `t:${24 + (at % 3) / 10} ecg:${value}`)
    expect(Object.keys((await readEveryWay(warming)).channels)).toEqual(['t', 'ecg'])
    expect(Object.keys((await readEveryWay(fixture('json'), { findClocks: false })).channels)).toEqual(['t', 'ir'])
    const { values } = await readAll(fixturePath('lines/json.log'), { settings: { timeColumn: '' } })
    expect(Object.keys(values)).toEqual(['t', 'ir'])
  })

  it('at a long list is named, and the other reading can be chosen', async () => {
    const text = printed(9, (at) => JSON.stringify({ millis: 100 * at, ecg: signals(10 * at + 10).slice(-10) }))
    expect((await readEveryWay(text)).warnings).toEqual([expect.stringMatching(/lists=samples/)])
    expect(await readEveryWay(text, { lists: 'samples' })).toMatchObject({
      channels: { ecg: signals(90) },
      rates: [100],
    })
  })

  it('at an unnamed ramp is left to the user', async () => {
    const { channels, warnings } = await readEveryWay(printed(120, (at, value) => `(${4 * at}, ${value})`))
    expect([Object.keys(channels), warnings[0]]).toEqual([['ch1', 'ch2'], expect.stringMatching(/timeColumn=ch1/)])
  })

  it('at the rate takes a message’s word, where there is no clock', async () => {
    const { session, warnings } = await readAll(tempFile('a.log', `Sample rate: 250 Hz\n${fixture('hex')}`))
    expect([session.channels[0].sampleRate, warnings[0]]).toEqual([250, expect.stringMatching(/states 250/)])
  })
})

describe('a file that is no sketch’s output', () => {
  it.each([
    printed(30, (at, value) => `${clock(10 * at)},${value}`),
    printed(30, (at, value) => `2024-03-05 ${clock(10 * at)}\t${value},5`),
    `kind,value\n${printed(30, (at, value) => `${at % 2 ? 'ECG' : 'PPG'},${value}`)}`,
    printed(30, (at, value) => `name${at}x,${value}`).replace(/^/, 'who,value\n'),
    `Gain: 6\nRate: 250\nVersion: 2\n\ntime,ecg\n${printed(6, (at) => `${at / 250},${signal(at)}`)}`,
    printed(30, (_, value) => `(${value})`),
  ])('is left to the table reader: %#', async (text) => {
    expect((await readAll(tempFile('table.csv', text))).session.format).toBe('csv')
  })

  it.each([
    printed(60, (at) => (at % 20 === 0 ? `See chapter ${at} for this` : 'It goes on and on.')),
    printed(20, (at) => `a5 5a 02 ${(0xa0 + at).toString(16)} 01 fc 01 f7 01`),
  ])('is refused if it is prose or bytes: %#', (text) =>
    expect(readAll(tempFile('notes.txt', text))).rejects.toThrow(/no rows of numbers/),
  )
})
