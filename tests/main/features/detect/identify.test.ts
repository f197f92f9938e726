import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { allDevices } from '@main/devices/registry'
import { identify } from '@main/features/detect/identify'
import { report } from '@main/features/detect/report'
import { Random } from '@shared/util/random'
import { board, decodeBoard, olimexCapture, thinkgearCapture } from '../../../support/boards'
import { toBytes } from '../../../support/decode'
import { unknownFrames } from '../../../support/mock-board'
import { describeWith } from '../../../support/suites'
import { atWrongBaud } from '../../../support/uart'
import { openWorkbench } from '../../../support/workbench'

const detect = (bytes, saved = []) => report(identify(toBytes(bytes), saved))
const nameOf = (bytes, saved = []) => detect(bytes, saved).match?.name ?? null
const times = (count: number, make: (at: number) => number[] | Uint8Array) =>
  Buffer.concat(Array.from({ length: count }, (_, at) => Buffer.from(make(at))))
const lines = (count: number, make: (at: number) => string) => times(count, (at) => Buffer.from(`${make(at)}\r\n`))

// Of the usual rates to each other. The nearest are 921600 and 1000000.
const RATIOS = [1 / 12, 1 / 6, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 0.9216, 1 / 0.9216, 1.5, 2, 3, 4, 6, 12]

function expectOnlyAtItsRate(bytes: Uint8Array, name: string) {
  const starts = [0, 1, 2, 3, 7, 18, 101]
  expect(starts.map((start) => nameOf(bytes.subarray(start, start + 2500)))).toEqual(starts.map(() => name))
  const wrong = RATIOS.flatMap((ratio) =>
    [60, 1500].flatMap((length) => {
      const { match } = detect(atWrongBaud(bytes.subarray(0, Math.ceil(length * ratio)), ratio))
      return match ? `${match.name} at ${ratio} in ${length} bytes` : []
    }),
  )
  expect(wrong).toEqual([])
}

async function simulated(device: string, controls = {}) {
  const { bench, simulate, clock } = openWorkbench()
  const pieces: Uint8Array[] = []
  bench.live.onEntry.add(
    (entry) => entry.kind === 'bytes' && entry.direction === 'rx' && pieces.push(entry.bytes.slice()),
  )
  await simulate(device, {}, controls)
  await clock.advance(4)
  return Buffer.concat(pieces)
}

describe('each simulator, from mid-stream and at wrong baud rates', () => {
  const ANSWERS = { cuff: 'text', 'ppg-monitor': 'text', board: 'example' }
  const serial = allDevices.filter(({ baudRate }) => baudRate !== null)
  it.each<[string, object, string]>([
    ...serial.map(({ id }) => [id, {}, ANSWERS[id] ?? id] as [string, object, string]),
    ...['2016', '2020', 'openview'].map((variant) => ['protocentral', { variant }, 'protocentral'] as never),
    ...['four', 'five'].map((form) => ['stm32-ecg', { form }, 'stm32-ecg'] as never),
    ['bgapi', { plays: 'efr32-link' }, 'bgapi'],
    ['stm32-ecg', { form: 'lines' }, 'text'],
    ...['commas', 'teleplot'].map((style) => ['text', { style }, 'text'] as never),
    ...['spaces', 'decimal'].map((form) => ['hl168y', { form }, 'hl168y'] as never),
  ])('%s %j is %s', async (device, controls, name) => {
    const bytes = await simulated(device, controls)
    expectOnlyAtItsRate(bytes, name)
    if (device !== 'board') expect(detect(bytes).readBy).toContain(device)
  })
})

describeWith(['data'], 'real captures', () => {
  it.each(['nsr', 'svt'])('olimex %s', (name) => {
    const { bytes } = olimexCapture(name)
    expectOnlyAtItsRate(bytes, 'olimex')
  })
  it('thinkgear', () => expectOnlyAtItsRate(thinkgearCapture().bytes, 'thinkgear'))
})

describe('what is no device', () => {
  it('noise of any length, and any byte or short pattern over and over', () => {
    const random = new Random(7)
    const noise = (length: number, from = 0, span = 256) => times(length, () => [from + random.below(span)])
    const streams = [
      ...Array.from({ length: 150 }, (_, at) => noise(1 + at)),
      noise(16_000),
      noise(2000, 48, 10),
      noise(2000, 32, 95),
      noise(2000, 0, 4),
      ...Array.from({ length: 256 }, (_, byte) => Buffer.alloc(200, byte)),
      ...Array.from({ length: 150 }, (_, at) => Buffer.alloc(300, noise(2 + (at % 7)))),
    ]
    expect(streams.filter((bytes) => nameOf(bytes)).map((bytes) => bytes.subarray(0, 12).toString('hex'))).toEqual([])
  })

  it.each(['LICENSE', 'docs/architecture.md', 'docs/reference/cli.md', 'src/main/devices/device.ts'])('%s', (path) => {
    expect(detect(readFileSync(path))).toMatchObject({ match: null, outcome: 'words' })
  })

  it('a sentence with a number, however often it comes', () => {
    expect(nameOf(lines(40, () => 'The sensor was not found on bus 1, so check the wiring'))).toBeNull()
  })

  it('frames of five bytes that have the BerryMed’s marks but not its values', () => {
    const wave = (at: number) => Math.round(8000 + 7000 * Math.sin(at / 9))
    const found = detect(
      times(400, (at) => [0xff, wave(at) >> 7, wave(at) & 127, wave(at + 5) >> 7, wave(at + 5) & 127]),
    )
    expect(found).toMatchObject({ match: null, outcome: 'frames', frameLength: 5 })
  })

  it('unknown frames, whose length is named', () => {
    expect(detect(times(20, unknownFrames))).toMatchObject({ match: null, frameLength: 9 })
  })
})

describe('doubt is said', () => {
  it('labels suggest a device, and do not decide', () => {
    const found = detect(lines(20, (at) => `pressure:${1013 + (at % 3)}`))
    expect(found).toMatchObject({ match: { name: 'text' }, alternatives: [{ name: 'cuff' }] })
    expect(found.reason).toContain('The labels also suit “Pressure rig”')
    expect(detect(lines(20, (at) => `${at},4`)).alternatives).toEqual([])
  })

  it('a BerryMed is weakly marked', () => {
    const found = detect(times(200, (at) => [0x86, 20 + (at % 60), 0x05, 72, 97]))
    expect(found).toMatchObject({ match: { name: 'berrymed' }, certain: false })
  })

  it('a saved description comes before a shipped one, and two that fit are both named', () => {
    const saved = (name: string) => ({
      name,
      description: board([
        { const: 'b5 62' },
        { name: 'count', type: 'u8', counter: true },
        { name, type: 'i16' },
        { skip: 4 },
      ]),
    })
    const bytes = times(20, unknownFrames)
    expect(detect(bytes, [saved('a')])).toMatchObject({ match: { device: 'board', name: 'a' }, certain: true })
    expect(detect(bytes, [saved('a'), saved('b')])).toMatchObject({ certain: false, alternatives: [{ name: 'b' }] })
    const own = { name: 'own', description: board([{ const: 'a5 5a 02' }, { name: 'x', type: 'u8' }, { skip: 13 }]) }
    const olimex = times(50, (at) => [0xa5, 0x5a, 2, at, ...Array(13).fill(1)])
    expect([nameOf(olimex), nameOf(olimex, [own])]).toEqual(['olimex', 'own'])
  })
})

describe('templates', () => {
  const valuesOf = (bytes) => decodeBoard(detect(bytes).match.settings.description, [bytes]).values

  it.each([1, 3, 16])('JustFloat with %i channels', (count) => {
    const floats = (at: number) => Float32Array.from({ length: count }, (_, channel) => at + channel / 4)
    const bytes = times(40, (at) => [...new Uint8Array(floats(at).buffer), 0, 0, 0x80, 0x7f])
    expect(nameOf(bytes.subarray(3))).toBe('justfloat')
    expect(Object.values(valuesOf(bytes)).map((values) => values[5])).toEqual([...floats(5)])
  })

  it.each([
    [1, true, true],
    [4, true, false],
    [2, false, true],
  ])('SerialPlot with %i samples a frame, length %s and sum %s', (samples, hasLength, hasSum) => {
    const bytes = times(60, (frame) => {
      const values = Array.from({ length: samples }, (_, at) => [frame * samples + at, 2000, -900 - frame])
      const payload = new Uint8Array(Int16Array.from(values.flat()).buffer)
      const sum = payload.reduce((total, byte) => total + byte) % 256
      return [0xaa, 0xbb, ...(hasLength ? [payload.length] : []), ...payload, ...(hasSum ? [sum] : [])]
    })
    expect(detect(bytes)).toMatchObject({ match: { name: 'serialplot' }, certain: false })
    expect(Object.values(valuesOf(bytes)).map((values) => values[0])).toEqual([0, 2000, -900])
  })
})

it('reads past a boot loader’s noise and a greeting', () => {
  const start = Buffer.concat([
    atWrongBaud(
      lines(5, () => 'rst:0x1 (POWERON_RESET)'),
      0.65,
    ),
    lines(1, () => 'Ready'),
  ])
  expect(nameOf(Buffer.concat([start, lines(30, (at) => `T = ${20 + at / 10} °C`)]))).toBe('text')
})

it('asks for println where text has no line ends', () => {
  expect(detect(times(60, (at) => Buffer.from(`millis:${1000 + 4 * at},ecg:500`)))).toMatchObject({
    outcome: 'words',
    frameLength: null,
    reason: 'The bytes are text with no line ends: end each line with println.',
  })
})
