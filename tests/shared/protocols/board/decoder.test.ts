import { describe, expect, it } from 'vitest'
import { Session } from '@main/recording/session'
import { CHECKS } from '@shared/protocols/board/checks'
import { STUFFINGS } from '@shared/protocols/board/stuffing'
import { encodeUtf8, parseHex, toHex } from '@shared/util/bytes'
import { board, decodeBoard } from '../../../support/boards'
import { later } from '../../../support/clean-up'
import { contents, decode } from '../../../support/decode'

const hex = (...parts: string[]) => parseHex(parts.join(' '))
const read = (fields, bytes: string, more = {}) => decodeBoard(board(fields, more), [hex(bytes)])
const SYNC = { const: 'aa 55 01' }
const COUNTED = [SYNC, { name: 'n', type: 'u8', counter: true }, { name: 'v', type: 'u8' }, { check: 'xor8', from: 3 }]
const counted = (count: number, value = count) => [0xaa, 0x55, 1, count, value, count ^ value]
const losses = ({ events }) => events.filter(({ type }) => type === 'loss').map(({ fields }) => fields.packets)

it('gives each check its catalogue value for "123456789"', () => {
  const digits = encodeUtf8('123456789')
  const { crc4: _, ...whole } = CHECKS
  expect(Object.fromEntries(Object.entries(whole).map(([name, kind]) => [name, kind.compute(digits, 0, 9)]))).toEqual({
    ...{ sum8: 0xdd, 'sum8-complement': 0x22, 'sum8-negated': 0x23, sum16: 0x1dd, xor8: 0x31 },
    ...{ crc8: 0xf4, 'crc8-maxim': 0xa1, 'crc8-sensirion': 0xf7, 'crc8-sae-j1850': 0x4b },
    ...{ 'crc16-ccitt-false': 0x29b1, 'crc16-xmodem': 0x31c3, 'crc16-modbus': 0x4b37, 'crc16-arc': 0xbb3d },
    ...{ 'crc16-kermit': 0x2189, 'crc16-x25': 0x906e, 'crc16-mcrf4xx': 0x6f91 },
    ...{ crc32: 0xcbf43926, crc32c: 0xe3069283, 'crc32-mpeg2': 0x0376e6e7 },
  })
})

describe('fields', () => {
  it.each([
    ['u8', 'fe', 254, 254],
    ['i8', 'fe', -2, -2],
    ['u16', '01 80', 0x8001, 0x0180],
    ['i16', '01 80', -32767, 384],
    ['u24', '01 02 83', 0x830201, 0x010283],
    ['i24', 'ff 06 10', 0x1006ff, -63984],
    ['u32', '01 02 03 f4', 0xf4030201, 0x010203f4],
    ['i32', 'fe ff ff ff', -2, -16777217],
    ['f32', '00 00 c0 3f', 1.5, expect.closeTo(0)],
    ['f64', 'c0 04 00 00 00 00 00 00', expect.closeTo(0), -2.5],
  ])('reads %s in both orders', (type, bytes, little, big) => {
    const fields = [SYNC, { name: 'little', type }, { name: 'big', type, byteOrder: 'big' }]
    const { values } = read(fields, `aa 55 01 ${bytes} ${bytes} `.repeat(3))
    expect(values).toEqual({ little: [little, little, little], big: [big, big, big] })
  })

  it('scales, repeats at a multiple of the frame rate, and blanks invalid values', () => {
    const ecg = { name: 'ecg', type: 'i8', scale: 0.5, offset: 1, unit: 'mV' }
    const fields = [SYNC, { repeat: 2, fields: [ecg] }, { name: 'spo2', type: 'u8', invalid: [127] }]
    const { values, times, session } = read(fields, 'aa 55 01 02 fe 61 aa 55 01 04 00 7f')
    expect(values).toEqual({ ecg: [2, 0, 3, 1], spo2: [97, NaN] })
    expect(times).toEqual({ ecg: [0, 0.005, 0.01, 0.015], spo2: [0, 0.01] })
    expect(session.channels.map(({ unit, role }) => [unit, role])).toEqual([
      ['mV', 'ecg'],
      ['counts', 'none'],
    ])
  })

  it('cuts signed bit fields from a word, and finds frames with no sync by a CRC in a nibble', () => {
    const bits = [
      { name: 'a', from: 0, width: 4, signed: true },
      { name: 'b', from: 4, width: 10 },
    ]
    expect(read([SYNC, { type: 'u16', bits }], 'aa 55 01 3f d2').values).toEqual({ a: [-1], b: [0x123] })
    // x^4 + x + 1 over the nibbles 1, 2 and the count.
    const nibble = [
      { name: 'v', type: 'u8' },
      { type: 'u8', bits: [{ name: 'n', from: 4, width: 4, counter: true }] },
    ]
    const { values } = read([...nibble, { check: 'crc4' }], '77 12 05 12 16 12 23 12 30 12 49 12 5a')
    expect(values.v).toEqual(Array(6).fill(0x12))
  })

  it('follows a stated length, with a rest of any size and fields after it', () => {
    const rest = { repeat: 'rest', fields: [{ name: 'v', type: 'u8' }] }
    const fields = [SYNC, { length: 'u8' }, rest, { name: 'battery', type: 'u8' }, { check: 'sum8', from: 4 }]
    const more = { frameRate: undefined, sampleRate: 10 }
    const { values, times } = read(fields, 'aa 55 01 03 01 02 50 53 aa 55 01 04 03 04 05 4f 5b', more)
    expect(values).toEqual({ v: [1, 2, 3, 4, 5], battery: [80, 79] })
    expect([times.v[4], times.battery]).toEqual([0.4, [0, 0.2]])
  })
})

describe('framing', () => {
  it.each([
    ['cobs', '', '01 00'],
    ['cobs', '11 22 00 33', '03 11 22 02 33 00'],
    ['cobs', '11 00 00 00', '02 11 01 01 01 00'],
    ['cobs', '07 '.repeat(254), `ff ${'07 '.repeat(254)} 00`],
    ['cobs', '07 '.repeat(255), `ff ${'07 '.repeat(254)} 02 07 00`],
    ['slip', 'c0 01 db dc', 'db dc 01 db dd dc c0'],
  ])('stuffs and unstuffs %s %#', (name, frame, wire) => {
    expect(toHex(STUFFINGS[name].encode(hex(frame)))).toBe(toHex(hex(wire)))
    expect(toHex(STUFFINGS[name].decode(hex(wire).subarray(0, -1)))).toBe(toHex(hex(frame)))
  })

  it('names a bad escape and a wrong size, and counts each as a lost frame', () => {
    const found = read([{ name: 'v', type: 'u16' }], 'c0 01 00 c0 db 78 c0 db dc 00 c0 01 02 03 c0 05 00 c0', {
      framing: 'slip',
    })
    expect(found.values.v).toEqual([1, NaN, 0xc0, NaN, 5])
    expect(found.problems).toEqual([expect.stringMatching(/SLIP escape/), expect.stringMatching(/3 bytes, not 2/)])
  })

  it('takes one or several frames from each packet, and warns where there are no packets', () => {
    const description = board([{ name: 'v', type: 'u16' }], { framing: 'packet' })
    const packets = [[1, 0], [2, 0, 3, 0], [9], [4, 0]]
    expect(decodeBoard(description, packets, { keepsPackets: true }).values.v).toEqual([1, 2, 3, NaN, 4])
    expect(decodeBoard(description, packets).warnings.join()).toMatch(/keeps no packets apart/)
  })

  it('reports a failed check with both values and its place', () => {
    const found = decodeBoard(board(COUNTED), [counted(0), [0xaa, 0x55, 1, 1, 7, 0], counted(2)])
    expect(found.values.v).toEqual([0, NaN, 2])
    expect(found.events[0]).toMatchObject({
      summary: '6 bytes skipped. The check fails: the frame holds 0x00, and its xor8 is 0x06.',
      fields: { offset: 6, length: 6 },
    })
  })

  it('warns of a description that leaves out a field, or has the wrong check', () => {
    const fields = [{ name: 'v', type: 'f32' }, { const: '00 00 80 7f' }]
    expect(read(fields, '00 00 80 3f 00 00 00 40 00 00 80 7f '.repeat(12)).warnings).toEqual([
      expect.stringMatching(/^4 bytes lie between/),
    ])
    const frames = Array.from({ length: 9 }, (_, count) => counted(count))
    expect(decodeBoard(board(COUNTED.with(3, { check: 'xor8' })), frames).warnings).toEqual([
      expect.stringMatching(/none fits.*check fails/),
    ])
  })

  it('drops a frame with no check that has lost a byte, rather than read the next sync as a value', () => {
    const { values } = read([SYNC, { name: 'v', type: 'u16' }], 'aa 55 01 01 00 aa 55 01 02 aa 55 01 03 00')
    expect(values.v).toEqual([1, NaN, 3])
  })
})

describe('time', () => {
  const at = (time: number, ...frames: number[][]) => ({ time, bytes: frames.flat() })

  it('turns skipped counts into gaps, across the wrap', () => {
    const found = decodeBoard(
      board(COUNTED),
      [254, 255, 2, 3].map((count) => counted(count)),
    )
    expect([found.values.v, losses(found)]).toEqual([[254, 255, NaN, NaN, 2, 3], [2]])
  })

  it('keeps the frames of a stuck counter, and says so once', () => {
    const found = decodeBoard(
      board(COUNTED),
      [1, 2, 3, 4].map((value) => counted(0, value)),
    )
    expect([found.values.v, found.problems]).toEqual([[1, 2, 3, 4], [expect.stringMatching(/stays at 0/)]])
  })

  it('tells a damaged counter from a loss where there is no check', () => {
    const frames = (counts: number[]) => counts.map((count, index) => [0xaa, 0x55, 1, count, index])
    const values = (counts: number[]) => decodeBoard(board(COUNTED.slice(0, 3)), frames(counts)).values.v
    expect(values([0, 1, 99, 3, 4])).toEqual([0, 1, 2, 3, 4])
    expect(values([0, 1, 3, 4])).toEqual([0, 1, NaN, 2, 3])
  })

  it('takes a wide counter that starts again for a restart, not for a loss', () => {
    const fields = [SYNC, { name: 'n', type: 'u16', counter: true }, { name: 'v', type: 'u8' }]
    const found = read(fields, 'aa 55 01 00 10 01 aa 55 01 01 10 02 aa 55 01 00 00 03 aa 55 01 01 00 04')
    expect([found.values.v, found.problems]).toEqual([
      [1, 2, 3, 4],
      [expect.stringMatching(/from 4097 to 0.*restarted/)],
    ])
  })

  it('gives a silence longer than the counter can tell its true length', () => {
    const { times } = decodeBoard(board(COUNTED), [at(1, counted(0)), at(1.01, counted(1)), at(11, counted(7))])
    expect(times.v).toEqual([1, 1.01, expect.closeTo(11, 1)])
  })

  it('shows a halted board as a gap, also where each frame waits for the next, and a stalled link as none', () => {
    const unchecked = board(COUNTED.slice(0, 3))
    const frames = (from: number, count: number) =>
      Array.from({ length: count }, (_, at) => [0xaa, 0x55, 1, from + at, 0])
    const halted = decodeBoard(unchecked, [at(1, ...frames(0, 2)), at(4, ...frames(2, 2))])
    expect(halted.times.v).toEqual([1, 1.01, 4.02, 4.03].map((time) => expect.closeTo(time, 6)))
    const stalled = decodeBoard(unchecked, [at(1, ...frames(0, 2)), at(4, ...frames(2, 100))])
    expect(stalled.times.v[101]).toBeCloseTo(2.01, 6)
  })

  it('uses a time field for the times where there is no rate, and for loss where there is one', () => {
    const fields = [SYNC, { name: 't', type: 'u8', time: 'ms' }, { name: 'v', type: 'u8' }]
    const bytes = 'aa 55 01 f0 01 aa 55 01 fa 02 aa 55 01 18 03'
    expect(read(fields, bytes, { frameRate: undefined }).times.v).toEqual(
      [0, 0.01, 0.04].map((time) => expect.closeTo(time, 9)),
    )
    expect(read(fields, bytes).values.v).toEqual([1, 2, NaN, NaN, 3])
  })

  it('goes by arrival where there is neither, and says that a plain capture has no rate', () => {
    const description = board(COUNTED, { frameRate: undefined })
    const { times } = decodeBoard(description, [at(1, counted(0)), at(1.02, counted(1), counted(2))])
    expect(times.v).toEqual([1, 1.01, 1.02].map((time) => expect.closeTo(time, 6)))
    expect(decodeBoard(description, [at(NaN, counted(0), counted(1))]).session.channels[0].untimed).toBe(true)
  })

  it('invents no loss for a packet that was overtaken, nor for a restart', () => {
    const paced = (counts: number[]) => counts.map((count, index) => at(index / 100, counted(count)))
    const packets = board(COUNTED, { framing: 'packet' })
    const swapped = decodeBoard(packets, paced([9, 11, 10, 12]), { keepsPackets: true })
    expect([swapped.values.v, swapped.problems]).toEqual([
      [9, NaN, 11, 12],
      [expect.stringMatching(/Frame 10 came after/)],
    ])
    for (const last of [43, 200]) {
      const restarted = decodeBoard(board(COUNTED), paced([last - 1, last, 0, 1]))
      expect([restarted.values.v, restarted.problems]).toEqual([
        [last - 1, last, 0, 1],
        [expect.stringMatching(/restarted/)],
      ])
    }
  })

  it('names a counter with another step or wrap, and follows one that is described', () => {
    const counts = Array.from({ length: 30 }, (_, index) => index)
    const run = (count: (index: number) => number, more = {}) =>
      decodeBoard(board(COUNTED.with(1, { ...COUNTED[1], ...more })), [
        at(NaN, ...counts.map((index) => counted(count(index), index))),
      ])
    expect(run((index) => 4 * index).warnings).toEqual([expect.stringMatching(/goes up by 4/)])
    expect(run((index) => index % 10).warnings).toEqual([expect.stringMatching(/after 10 frames/)])
    expect(run((index) => (4 * index) % 40, { step: 4, wrap: 40 })).toMatchObject({ values: { v: counts }, events: [] })
  })

  it('counts the frames lost across a change of settings', () => {
    const session = new Session()
    later(() => session.close())
    const source = { kind: 'source', sourceId: 's1', device: 'board', label: '', simulated: false, link: {} } as const
    for (const [time, counts] of [
      [1, [1, 2]],
      [1.05, [6, 7]],
    ] as const) {
      session.apply({ ...source, time, settings: { description: board(COUNTED) } })
      const bytes = Uint8Array.from(counts.flatMap((count) => counted(count)))
      session.apply({ kind: 'bytes', sourceId: 's1', time, direction: 'rx', port: '', bytes })
    }
    expect(contents(session).values.v).toEqual([1, 2, NaN, NaN, NaN, 6, 7])
  })

  it('says when a backlog has put the samples ahead of the clock', () => {
    const frames = Array.from({ length: 1700 }, (_, index) => at(Math.max(0, index - 1000) / 100, counted(index % 256)))
    expect(decodeBoard(board(COUNTED), frames).warnings).toEqual([expect.stringMatching(/are 10.* s ahead/)])
  })

  it('distrusts a rate at which the frames do not come', () => {
    const atRate = (rate: number) =>
      Array.from({ length: 8 * rate }, (_, index) => at(index / rate, counted(index % 256)))
    const slow = decodeBoard(board(COUNTED), atRate(50))
    expect([slow.warnings, slow.session.channels[0].samples.timeFault]).toEqual([
      [expect.stringMatching(/about 50 samples\/s, not the stated 100/)],
      expect.any(String),
    ])
    expect(decodeBoard(board(COUNTED), atRate(101)).warnings).toEqual([])
  })
})

// Made from the layouts that the makers publish.
describe('shipped boards', () => {
  it('cyton: µV at gain 24, acceleration only where it is sent, any Cx, and its greeting as text', () => {
    const frame = (count: string, aux: string) => `a0 ${count} 00 06 90 ${'ff ff ff '.repeat(6)} 80 00 00 ${aux}`
    const frames = hex(
      frame('00', '00 00 00 00 00 00 c0'),
      frame('01', '1f 40 00 00 e0 c0 c0'),
      frame('02', '01 02 03 04 05 06 c3'),
    )
    const { values, times, events } = decode('cyton', ['OpenBCI V3\n$$$', frames])
    expect(values.ch1).toEqual(Array(3).fill(expect.closeTo(37.5509, 3)))
    expect([values.ch2[0], values.ch8[0]]).toEqual([expect.closeTo(-0.02235, 5), expect.closeTo(-187_500, 1)])
    expect([values.accel_x, values.accel_z, times.accel_x]).toEqual([[1], [-1], [0.004]])
    expect(events.map(({ type }) => type)).toEqual(['text'])
  })

  it('thinkgear: raw values at 512 Hz, which status packets and unknown rows do not shift', () => {
    const status = `aa aa 12 02 c8 03 48 ${'00 '.repeat(14)} ea`
    const { values, times, events } = decode('thinkgear', [
      hex('aa aa 04 80 02 ff 38 46', status, 'aa aa 02 16 01 e8 aa aa 04 80 02 01 00 7c'),
    ])
    expect(values).toEqual({ raw: [-200, 256], quality: [200], heart_rate: [72] })
    expect([times.raw, events.map(({ name }) => name)]).toEqual([[0, 1 / 512], ['other rows']])
  })

  it('healthypi: no channel for its constant pressures', () => {
    const { values } = decode('healthypi', [
      hex('0a fa 14 00 02 fe ff 10 00 a0 86 01 00 50 c3 00 00 4c 0e 0f 61 48 50 78 03 00 0b'),
    ])
    expect(values).toEqual({
      ...{ ecg: [-2], resp: [16], ir: [100_000], red: [50_000], temperature: [36.6] },
      ...{ breath_rate: [15], spo2: [97], heart_rate: [72], lead_status: [3] },
    })
  })

  it('ads1292r-kit: streamed and acquired frames, both at 500 Hz', () => {
    const stream = `02 93 3c 0c 00 ${'01 00 fe ff '.repeat(14)} 03 03`
    const { values, times } = decode('ads1292r-kit', [hex(stream, `02 94 00 00 ${'01 00 00 ff ff fd '.repeat(8)} 03`)])
    expect(values.ch1).toEqual([...Array(14).fill(1), ...Array(8).fill(65_536)])
    expect([values.ch2[0], values.ch2[21], times.ch2[21], values.heart_rate]).toEqual([-2, -3, 0.042, [60]])
  })

  it('berrymed: joins the pulse’s top bit, and blanks what is marked invalid', () => {
    const { values } = decode('berrymed', [hex('12 85 32 07 48 62 85 33 47 02 61 90 00 50 7f 7f')])
    expect(values).toEqual({ pleth: [50, 51, NaN], pulse: [72, 130, NaN], spo2: [98, 97, NaN] })
  })
})
