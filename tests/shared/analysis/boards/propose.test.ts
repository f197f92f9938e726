import { describe, expect, it } from 'vitest'
import { draftLayout } from '@shared/analysis/boards/draft-layout'
import { hexRows, previewChannels } from '@shared/analysis/boards/preview'
import { proposeDescription } from '@shared/analysis/boards/propose'
import { CHECK_NAMES } from '@shared/protocols/board/checks'
import { encodeUtf8 } from '@shared/util/bytes'
import { Random } from '@shared/util/random'
import { board, olimexCapture, thinkgearCapture } from '../../../support/boards'
import { hasData } from '../../../support/data'
import { captureOf, sineFrames } from './support'

const valuesOf = (description, capture) =>
  previewChannels(draftLayout(description), capture).channels.map(({ points }) =>
    points.map(([, value]) => value).filter((value) => !Number.isNaN(value)),
  )
const counter = { name: 'n', type: 'u8', counter: true }

function randomBoard(random: Random) {
  const pick = (options) => options[random.below(options.length)]
  const framing = pick(['sync', 'sync', 'cobs', 'slip', 'packet'])
  const sync = pick(['aa 55', 'a5', '7e', 'c3 9d', '5b'])
  const values = Array.from({ length: 1 + random.below(4) }, (_, at) => {
    const field = { name: `v${at}`, type: pick(['i16', 'u16', 'i24', 'i32', 'f32']) }
    return random.chance(0.25) ? { repeat: 4, fields: [field] } : field
  })
  const check = {
    check: pick(CHECK_NAMES.filter((name) => name !== 'crc4')),
    from: framing === 'sync' ? pick([0, 1]) : 0,
  }
  const closing = framing === 'sync' && random.chance(0.3) ? [{ const: '0d 0a' }] : []
  const fields = [...(framing === 'sync' ? [{ const: sync }] : []), counter, ...values, check, ...closing]
  return board(fields, { framing, byteOrder: pick(['little', 'big']), frameRate: pick([50, 125, 250, 256]) })
}

it('finds the framing, counter, check and rate of random boards, and most of their values', () => {
  const seeds = Array.from({ length: 16 }, (_, seed) => seed + 100)
  const exact = seeds.filter((seed) => {
    const sent = randomBoard(new Random(seed))
    const isPacket = sent.framing === 'packet'
    const frames = sineFrames(sent, 400, seed).filter((_, at) => at % 97 !== 50)
    const capture = captureOf([frames[0].subarray(isPacket ? 0 : 3), ...frames.slice(1)], 1 / sent.frameRate, isPacket)
    capture.times.forEach((time, at) => (capture.times[at] = time + Math.floor((at + 46) / 96) / sent.frameRate))
    const { description } = proposeDescription(capture)
    const layout = draftLayout(description)
    const found = { framing: description.framing, rate: description.frameRate, bytes: layout.kinds[0].fixedBytes }
    const [kind] = draftLayout(sent).kinds
    expect(found, `seed ${seed}`).toEqual({ framing: sent.framing, rate: sent.frameRate, bytes: kind.fixedBytes })
    expect(layout.kinds[0].check?.name, `seed ${seed}`).toBe(kind.check.name)
    expect(layout.kinds[0].counter.runs[0].offset, `seed ${seed}`).toBe(kind.counter.runs[0].offset)
    expect(hexRows(layout, capture).filter(({ fault }) => !fault).length).toBeGreaterThanOrEqual(frames.length - 1)
    return String(valuesOf(description, capture)) === String(valuesOf(sent, capture))
  })
  expect(exact.length / seeds.length).toBeGreaterThan(0.8)
})

it('finds a stated length, and the group that is repeated to fill it', () => {
  const group = [
    { name: 'a', type: 'i16' },
    { name: 'b', type: 'i16' },
  ]
  const fields = [{ const: 'aa bb' }, { length: 'u8' }, { repeat: 'rest', fields: group }, { check: 'sum8', from: 3 }]
  const sent = board(fields, { frameRate: undefined, sampleRate: 300 })
  const capture = captureOf(
    sineFrames(sent, 300, 1, (index) => 2 + (index % 3)),
    0.01,
  )
  const { description, findings } = proposeDescription(capture)
  expect(description).toMatchObject({ sampleRate: 300, fields: [fields[0], fields[1], { repeat: 'rest' }, fields[3]] })
  expect(valuesOf(description, capture)).toEqual(valuesOf(sent, capture))
  expect(findings[0]).toBe('299 frames of 12 to 20 bytes, beginning with aa bb.')
})

it.each([
  ['JustFloat', [{ name: 'a', type: 'f32' }, { name: 'b', type: 'f32' }, { const: '00 00 80 7f' }]],
  ['a closing c0, which is no SLIP', [{ const: 'a0' }, counter, { name: 'a', type: 'i24' }, { const: 'c0' }]],
  ['a counter of 16 bits', [{ const: 'aa 55' }, { ...counter, type: 'u16' }, { name: 'a', type: 'i16' }]],
  [
    'a counter of 4 bits',
    [
      { const: 'aa 55' },
      { type: 'u8', bits: [{ name: 'n', counter: true, from: 0, width: 4 }] },
      { name: 'a', type: 'i16' },
    ],
  ],
])('reads frames without a check: %s', (_, fields) => {
  const capture = captureOf(sineFrames(board(fields), 600))
  const { description } = proposeDescription(capture)
  const outline = (one) => draftLayout(one).kinds.map(({ constants, counter }) => [constants, counter?.bits])
  expect(outline(description)).toEqual(outline(board(fields)))
  expect(valuesOf(description, capture)).toEqual(valuesOf(board(fields), capture))
  expect(description.frameRate).toBeUndefined()
})

it('looks past the packets of a serial bridge', () => {
  const { bytes } = captureOf(sineFrames(board([{ const: 'aa 55' }, counter, { name: 'a', type: 'i32' }]), 400))
  const packets = Array.from({ length: 140 }, (_, at) => bytes.subarray(20 * at, 20 * at + 20))
  expect(proposeDescription(captureOf(packets, 0.02, true)).description.framing).toBe('sync')
})

it('does not take the period of a test signal for a frame, where packets tell better', () => {
  const sample = (at: number) => Math.round(1000 * Math.sin((2 * Math.PI * (at % 125)) / 125))
  const packets = Array.from({ length: 900 }, (_, n) => {
    return new Uint8Array(Int16Array.from({ length: 5 }, (_, at) => sample(5 * n + at)).buffer)
  })
  expect(proposeDescription(captureOf(packets, 0.02, true)).description).toMatchObject({
    framing: 'packet',
    frameRate: 50,
    fields: [{ repeat: 5, fields: [{ type: 'i16' }] }],
  })
  expect(proposeDescription(captureOf(packets, 0.02)).findings[1]).toMatch(/^All frames are alike/)
})

it('proposes nothing from noise, silence or text', () => {
  const random = new Random(5)
  const noise = (length: number, from?: number[]) =>
    Uint8Array.from({ length }, () => (from ? from[random.below(from.length)] : random.below(256)))
  const captures = [
    ...[0, 5, 300, 8000].map((length) => captureOf([noise(length)])),
    captureOf([noise(4000, [0, 0, 0x80, 0xf8, 0xc0])]),
    captureOf([noise(4000, [0, 1, 2, 3])]),
    captureOf([new Uint8Array(2000)]),
    captureOf(
      Array.from({ length: 200 }, () => noise(20)),
      0.01,
      true,
    ),
    captureOf(
      Array.from({ length: 200 }, () => noise(1 + random.below(30))),
      0.01,
      true,
    ),
  ]
  captures.forEach((capture, at) =>
    expect(() => proposeDescription(capture), `capture ${at}`).toThrow('No frames were found'),
  )
  expect(() => proposeDescription(captureOf([encodeUtf8('512,300\n'.repeat(99))]))).toThrow('text')
})

describe.runIf(hasData)('real captures', () => {
  it.each(['nsr', 'svt'])('gives the six channels of the Olimex capture %s', (name) => {
    const { bytes, expected } = olimexCapture(name)
    const { description } = proposeDescription(captureOf([bytes]))
    expect(description.fields[0]).toMatchObject({ const: 'a5 5a' })
    expect(description.fields[2]).toMatchObject({ counter: true })
    expect(valuesOf(description, captureOf([bytes])).slice(0, 6)).toEqual(Object.values(expected))
  })

  it("gives ThinkGear's length, check and raw signal", () => {
    const { bytes, expected } = thinkgearCapture()
    const { description } = proposeDescription(captureOf([bytes]))
    expect(description.fields).toMatchObject([
      { const: 'aa aa' },
      { length: 'u8' },
      {},
      { check: 'sum8-complement', from: 3 },
    ])
    expect(valuesOf(description, captureOf([bytes]))).toEqual([expected.raw])
  })
})
