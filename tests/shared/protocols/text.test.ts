import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { decode, split, splitSizes } from '../../support/decode'

const text = (input: string | Uint8Array, settings = {}) => decode('text', [input], { rate: 100, ...settings })
const thrice = (line: string) => `${line}\n`.repeat(3)
const firsts = (input: string) =>
  Object.fromEntries(Object.entries(text(input).values).map(([name, values]) => [name, values[0]]))

describe('a line', () => {
  it.each([
    ['1,2,3', { ch1: 1, ch2: 2, ch3: 3 }],
    ['1\t2\t', { ch1: 1, ch2: 2 }],
    ['1; 2;3;', { ch1: 1, ch2: 2, ch3: 3 }],
    ['  1   -2.5 +3', { ch1: 1, ch2: -2.5, ch3: 3 }],
    ['1,5;2,25', { ch1: 1.5, ch2: 2.25 }],
    ['1e3,-2.5E-2,.5', { ch1: 1000, ch2: -0.025, ch3: 0.5 }],
    ['1,,3', { ch1: 1, ch2: NaN, ch3: 3 }],
    ['nan,inf,-Inf,ovf,4', { ch1: NaN, ch2: NaN, ch3: NaN, ch4: NaN, ch5: 4 }],
    ['temp:0x0191', { temp: 401 }],
    ['\x1b[0;32mecg:5\x1b[0m', { ecg: 5 }],
    ['0.002:527', { ch1: 0.002, ch2: 527 }],
    ['ppg:512,temp:24.3', { ppg: 512, temp: 24.3 }],
    [' ecg : 5 ,  resp= 6 ', { ecg: 5, resp: 6 }],
    ['Temp: 24.3 °C  Humidity: 40 %', { Temp: 24.3, Humidity: 40 }],
    ['x=1 heart rate=70', { x: 1, 'heart rate': 70 }],
    ['IR=5, BPM=72.00, Avg BPM=71', { IR: 5, BPM: 72, 'Avg BPM': 71 }],
    ['info:3\tinflow:4', { info: 3, inflow: 4 }],
    ['accel: 1 2 3', { accel: 1, accel_2: 2, accel_3: 3 }],
    ['>ecg:1.5', { ecg: 1.5 }],
    ['>ecg:1627551892437:7§mV|g', { ecg: 7 }],
    ['10:15:01.100 -> a:1 b:2', { a: 1, b: 2 }],
    ['\0\x00512\0\0', { ch1: 512 }],
  ])('%j is read as %j', (line, expected) => {
    expect(firsts(thrice(line))).toEqual(expected)
    expect(text(thrice(line)).problems).toEqual([])
  })

  it('gives its units to the channels', () => {
    const { session } = text(thrice('p=120mmHg, t: 24.3 °C') + thrice('>v:1§mV'))
    expect(session.channels.map(({ unit }) => unit)).toEqual(['mmHg', '°C', 'mV'])
  })

  it.each(['\r', '\n', '\r\n', '\n\r'])('may end in %j', (ending) => {
    expect(text([1, 2, 3, 4, ''].join(ending)).values).toEqual({ ch1: [1, 2, 3, 4] })
  })

  it('may have 128 values, and one with more is rejected', () => {
    const line = (count) => Array.from({ length: count }, (_, at) => at).join()
    expect(Object.keys(text(thrice(line(128))).values)).toHaveLength(128)
    expect(text(thrice(line(129)))).toMatchObject({
      values: {},
      problems: Array(3).fill(expect.stringMatching(/more than 128 values/)),
    })
  })
})

describe('junk', () => {
  const BOOT =
    'ets Jun  8 2016 00:22:57\r\nrst:0x1 (POWERON_RESET),boot:0x13\r\nload:0x3fff0030,len:1344\r\nVersion: 2\r\n3 sensors found\r\n'

  it('from a boot makes no channel or sample, and each line is reported', () => {
    const { values, problems } = text(`${BOOT}a:1\na:2\na:3\n${BOOT.replace('Version: 2\r\n', '')}a:4\n`)
    expect(values).toEqual({ a: [1, 2, 3, 4] })
    expect(problems).toHaveLength(9)
    expect(problems).toContainEqual(expect.stringMatching(/"Version" does not keep coming/))
  })

  it('does not become a channel by coming at two resets', () => {
    expect(text(`${BOOT}1,2\n3,4\n5,6\n${BOOT}7,8\n`).values).toEqual({ ch1: [1, 3, 5, 7], ch2: [2, 4, 6, 8] })
  })

  it.each([
    ['23,7\n500,1,2\n501,1,2\n502,1,2\n', { ch1: [500, 501, 502], ch2: [1, 1, 1], ch3: [2, 2, 2] }],
    ['12\n513\n515\n514\n', { ch1: [513, 515, 514] }],
    ['mp:24,h:40\ntemp:1,h:2\ntemp:3,h:4\ntemp:5,h:6\n', { temp: [1, 3, 5], h: [2, 4, 6] }],
    ['24\ntemp:1\ntemp:3\ntemp:5\n', { temp: [1, 3, 5] }],
  ])('in the cut first line of %j is left out', (input, values) => {
    expect(text(input)).toMatchObject({ values, problems: [expect.any(String)] })
    expect(Object.keys(text(input).values)).toEqual(Object.keys(values))
  })

  it('is not suspected in a first line that is merely small', () => {
    expect(text('9\n10\n11\n').values.ch1).toEqual([9, 10, 11])
    expect(text('0\n100\n200\n').values.ch1).toEqual([0, 100, 200])
  })

  it('in place of a sample leaves a gap, with the reason and the bytes', () => {
    const { values, events } = text('1,2\n3,4\n5,6\n7\n9,10\n')
    expect(values.ch1).toEqual([1, 3, 5, NaN, 9])
    expect(events).toMatchObject([
      { summary: 'Rejected "7": 1 value where the other lines have 2.', fields: { offset: 12, length: 1 } },
    ])
  })

  it('at the end is no sample if its line never ends', () => {
    expect(text('512\n513\n514\n51')).toMatchObject({
      values: { ch1: [512, 513, 514] },
      problems: [expect.stringMatching(/no end/)],
    })
  })

  it('with no line end is given up at the limit, and the next line is read', () => {
    const { values, problems } = text(`${'x'.repeat(100_000)}\n1\n2\n3\n`)
    expect(values).toEqual({ ch1: [1, 2, 3] })
    expect(problems).toEqual([expect.stringMatching(/4096 bytes with no line end/)])
  })
})

describe('a stated rate', () => {
  const doubts = (line: (at: number) => string, rate: number, isLive = false) => {
    const pieces = Array.from({ length: 2500 }, (_, at) => ({ bytes: `${line(at)}\n`, time: isLive ? at / 250 : NaN }))
    return decode('text', pieces, { rate }).warnings.filter((warning) => warning.includes('stated rate'))
  }

  it.each([
    (at) => `millis:${4 * at},ecg:5`,
    (at) => `time:${4000 * at},ecg:5`,
    (at) => `millis:${10 * Math.floor(at / 2.5)},ecg:5`,
    (at) => `millis:${4 * (at % 1500) + (at > 100 ? 3000 : 0)},ecg:5`,
  ])('is checked against the clock: %#', (line) => {
    expect(doubts(line, 100)).toEqual([
      expect.stringMatching(/is 100 samples\/s, but the board’s clock .* gives 250\./),
    ])
    expect(doubts(line, 240)).toEqual([])
  })

  it('is checked against the arrival where there is no clock', () => {
    expect(doubts(() => 'ecg:5', 100, true)).toEqual([
      expect.stringMatching(/100 samples\/s, but the lines arrive at 250\./),
    ])
    expect(doubts(() => 'ecg:5', 240, true)).toEqual([])
    expect(doubts(() => 'ecg:5', 100)).toEqual([])
  })

  it('stays in force', () => {
    const { times } = text(Array.from({ length: 1000 }, (_, at) => `millis:${4 * at},ecg:5\n`).join(''))
    expect(times.ecg[999]).toBeCloseTo(9.99)
  })
})

describe('a stream', () => {
  it.each([30, 400])('of %i samples with no line ends asks for println', (length) => {
    const { problems } = text(Array.from({ length }, (_, at) => `millis:${4 * at},ecg:500`).join(''))
    expect(problems).toEqual([expect.stringMatching(/text with no line ends: end each line with println/)])
  })

  it('has gaps where the leads were off, also from the start', () => {
    expect(text('!\n!\n1\n2\n3\n!\n4\n').values).toEqual({ ch1: [NaN, NaN, 1, 2, 3, NaN, 4] })
    expect(text('a:1,b:2\n!\na:3,b:4\n').values).toEqual({ a: [1, NaN, 3], b: [2, NaN, 4] })
  })

  it('takes column names from a header, but not from a greeting', () => {
    expect(Object.keys(text(`ms,adc\n${thrice('1,2')}`).values)).toEqual(['ms', 'adc'])
    expect(Object.keys(text(`Starting up\n${thrice('1,2')}`).values)).toEqual(['ch1', 'ch2'])
  })

  it('of values with no line ends is one signal', () => {
    const values = Array.from({ length: 900 }, (_, at) => 300 + (at % 50))
    expect(text(values.join(' ') + ' ').values).toEqual({ ch1: values })
  })

  it('keeps labels on separate lines in step, and a slow label at its own pace', () => {
    const loop = (at) => `>a:${at}\n>b:${-at}\n${at % 10 === 0 ? `>slow:${at}\n` : ''}`
    const { times, session } = text(Array.from({ length: 41 }, (_, at) => loop(at)).join(''))
    expect(times.b).toEqual(times.a)
    expect(session.channels.map(({ sampleRate }) => sampleRate)).toEqual([100, 100, 10])
  })
})

describe('time', () => {
  it('comes from a column, which is no channel, and goes on after a reset', () => {
    const { values, times, session } = text('t:1000,v:1\nt:1004,v:2\nt:1009,v:3\nt:1013,v:4\nt:2,v:5\nt:6,v:6\n', {
      timeColumn: 't',
    })
    expect(values).toEqual({ v: [1, 2, 3, 4, 5, 6] })
    expect(times.v.map((time) => Math.round(time * 1000))).toEqual([0, 4, 9, 13, 13, 17])
    expect(session.channels[0].samples.timeline.stretches).toHaveLength(2)
  })

  it('comes from steps in a column', () => {
    const { times } = text('0.002:5\n0.003:6\n0.002:7\n', { timeColumn: 'ch1', timeUnit: 'step-s' })
    expect(times.ch2.map((time) => Math.round(time * 1000))).toEqual([0, 3, 5])
  })

  it('is smoothed when lines arrive in lumps, and a silence is a gap', () => {
    const lump = (at, delay) => ({ bytes: '7\n'.repeat(8), time: delay + at * 0.016 + (at % 3) * 0.004 })
    const lumps = (delay) => Array.from({ length: 600 }, (_, at) => lump(at, delay))
    const { times, session } = decode('text', [...lumps(0), ...lumps(20)])
    const steps = times.ch1.slice(1000, 4800).map((time, at) => time - times.ch1[999 + at])
    expect(Math.min(...steps)).toBeGreaterThan(0.0019)
    expect(Math.max(...steps)).toBeLessThan(0.0021)
    expect(times.ch1[4807]).toBeCloseTo(20, 1)
    expect(session.channels[0].sampleRate).toBeCloseTo(500, -1)
  })

  it('comes from the monitor’s stamps in a log, across midnight', () => {
    const stamps = ['23:59:59.800', '23:59:59.900', '00:00:00.000', '00:00:00.100', '00:00:00.200']
    const { session } = decode('text', [{ bytes: stamps.map((stamp) => `${stamp} -> 5\n`).join(''), time: NaN }])
    expect(session.channels[0].sampleRate).toBeCloseTo(10, 3)
  })

  it('is unknown in a log with neither stamps nor a rate', () => {
    expect(decode('text', [{ bytes: '1\n2\n3', time: NaN }]).session.channels[0].summary()).toMatchObject({
      sampleRate: null,
      samples: 3,
    })
  })
})

it('reads any numbers exactly as Number() does, in any style and at any split', () => {
  const number = fc.oneof(
    fc.integer().map(String),
    fc
      .double({ min: -1e9, max: 1e9, noNaN: true })
      .chain((value) => fc.constantFrom(String(value), value.toFixed(2), value.toFixed(6))),
  )
  const style = fc.constantFrom(
    (row) => row.join(),
    (row) => row.join(' '),
    (row) => row.join(',\t'),
    (row) => row.map((cell, at) => `ch${at + 1}: ${cell} mV`).join(', '),
    (row) => row.map((cell, at) => `>ch${at + 1}:${cell}`).join('\r\n'),
  )
  fc.assert(
    fc.property(
      fc.array(fc.tuple(number, number, number), { minLength: 3, maxLength: 40 }),
      style,
      splitSizes,
      (rows, print, sizes) => {
        const { values } = decode('text', split(`\n${rows.map(print).join('\r\n')}\r\n`, sizes), { rate: 50 })
        expect(values).toEqual(
          Object.fromEntries([0, 1, 2].map((at) => [`ch${at + 1}`, rows.map((row) => Number(row[at]))])),
        )
      },
    ),
  )
})
