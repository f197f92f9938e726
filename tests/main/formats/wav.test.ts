import { describe, expect, it } from 'vitest'
import { tempFile } from '../../support/clean-up'
import { readAll } from '../../support/decode'
import { riffChunk, waveBytes } from '../../support/wave-file'
import { markersOf, range } from './support'

const open = (parts, options = {}) => readAll(tempFile('a.wav', waveBytes(parts)), options)

describe('a WAV file', () => {
  it.each([
    ['8 bits', { bits: 8, data: '00 80 ff' }, { ch1: [-128, 0, 127] }],
    ['16 bits, in stereo', { channels: 2, data: '0080 ff7f f401 ffff' }, { ch1: [-32768, 500], ch2: [32767, -1] }],
    ['24 bits', { bits: 24, data: '000080 ffff7f feffff' }, { ch1: [-8388608, 8388607, -2] }],
    ['24 bits, extensible', { bits: 24, extensible: true, data: '563412' }, { ch1: [0x123456] }],
    ['32 bits', { bits: 32, data: '00000080 01000000' }, { ch1: [-(2 ** 31), 1] }],
    ['floats', { codec: 3, bits: 32, data: '0000003f 0000807f 0000c0bf' }, { ch1: [0.5, NaN, -1.5] }],
    ['doubles, extensible', { codec: 3, bits: 64, extensible: true, data: '9a9999999999b93f' }, { ch1: [0.1] }],
  ])('of %s gives its samples at its rate', async (_, parts, expected) => {
    const odd = riffChunk('LIST', Buffer.from('odd'))
    const { values, session, warnings } = await open({ ...parts, before: [odd], after: [odd] })
    expect([values, session.channels[0].sampleRate, warnings]).toEqual([expected, 8000, []])
  })

  it('is read with its bytes the other way round', async () => {
    const hex =
      '52494658 0000002a 57415645 666d7420 00000010 0001 0001 000003e8 00000bb8 0003 0018 64617461 00000006 123456 fffffe'
    expect((await readAll(tempFile('a', Buffer.from(hex.replaceAll(' ', ''), 'hex')))).values.ch1).toEqual([
      0x123456, -2,
    ])
  })

  it('keeps its frames whole across the pieces of a long file', async () => {
    const { values } = await open({ bits: 24, channels: 3, data: '010000 020000 030000'.repeat(70_000) })
    expect(values.ch3).toEqual(range(70_000, () => 3))
  })

  it('gives its start and its cues', async () => {
    const broadcast = riffChunk('bext', Buffer.from(`${' '.repeat(320)}2024:03:0510-15-00`))
    const cue = riffChunk('cue ', Buffer.from(`01000000${'00'.repeat(20)}02000000`, 'hex'))
    const { session } = await open({ data: '0100 0200 0300', before: [broadcast], after: [cue] })
    expect([session.startedAtMs, markersOf(session)]).toEqual([
      new Date(2024, 2, 5, 10, 15).getTime(),
      [[0.00025, 'cue 1', undefined]],
    ])
  })

  it.each([
    [0, /was not closed/],
    [0xffffffff, /was not closed/],
    [400, /cut short: it holds 2 of the 200 frames/],
  ])('with a length of %i opens as far as it goes', async (size, warning) => {
    const { values, warnings, session } = await open({ data: '0100 0200', size })
    expect([values.ch1, warnings, session.complete]).toEqual([[1, 2], [expect.stringMatching(warning)], false])
  })

  it('is refused by its cause', async () => {
    await expect(open({ codec: 7, bits: 8, data: '00' })).rejects.toThrow(/compressed as µ-law/)
    await expect(open({ channels: 0, data: '00' })).rejects.toThrow(/damaged/)
    await expect(open({ data: '' })).rejects.toThrow(/no samples/)
    await expect(open({ data: '0000' }, { device: 'text' })).rejects.toThrow(/WAV file/)
  })
})
