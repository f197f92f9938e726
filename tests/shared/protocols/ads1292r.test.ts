import { describe, expect, it } from 'vitest'
import { explainPacket } from '@shared/protocols/ads1292r/explain'
import { crc16, encodeFrame, encodeState } from '@shared/protocols/ads1292r/packets'
import { encodeUtf8, parseHex } from '@shared/util/bytes'
import { decode } from '../../support/decode'

const state = (run: number, registers: string) =>
  encodeState({
    tag: run,
    result: 'done',
    version: 1,
    streaming: true,
    run,
    registers: [...parseHex(registers.padEnd(35, ' 00'))],
  })
const frame = (run: number, counter: number, code = 2 ** 23 - 1, status = 0xc00000) =>
  encodeFrame({ run, counter, status, ch1: code, ch2: code })
const GAINS_1_AND_12 = '73 02 a0 10 10 60'
const rounded = (values: number[]) => values.map((value) => Number(value.toFixed(3)))

describe('the bridge’s decoder', () => {
  it('uses the standard CRC', () => expect(crc16(encodeUtf8('123456789'))).toBe(0x29b1))

  it('reads literal packets as millivolts at both ends of the range', () => {
    const packets = [
      'A5 81 11 07 00 01 00 01 73 03 A0 10 00 00 00 00 00 00 02 0C B4 B4',
      'A5 82 0C 01 00 00 C0 00 00 7F FF FF 80 00 00 4F F6',
    ]
    const { values, session, events } = decode('ads1292r', packets.map(parseHex))
    expect(rounded([...values.ch1, ...values.ch2])).toEqual([403.333, -403.333])
    expect(session.channels.map(({ unit, sampleRate }) => `${unit} ${sampleRate}`)).toEqual(['mV 1000', 'mV 1000'])
    expect(explainPacket(events[0])).toContainEqual({ label: 'DR', value: '1000 SPS', start: 9, end: 10, depth: 1 })
  })

  it('follows gain, reference and rate from run to run', () => {
    const { values, times, warnings } = decode(
      'ads1292r',
      [
        state(1, GAINS_1_AND_12),
        frame(1, 0),
        state(2, '73 00 b0 10 10 60'),
        frame(2, 0),
        frame(2, 1),
        state(3, '73 00 80 10 10 60'),
        frame(3, 0),
      ],
      { externalReference: 3 },
    )
    expect(rounded(values.ch1)).toEqual([2420, 4033, 4033, 3000])
    expect(rounded(values.ch2)).toEqual([201.667, 336.083, 336.083, 250])
    expect(times.ch1[2] - times.ch1[1]).toBeCloseTo(0.008)
    expect(warnings.join()).toMatch(/external one of 3 V/)
  })

  it('shows lost and damaged frames as gaps, also across the counter’s wrap', () => {
    const { values, problems } = decode('ads1292r', [
      state(1, GAINS_1_AND_12),
      frame(1, 65534),
      frame(1, 65535).with(10, 1),
      frame(1, 1),
      frame(1, 2, 5, 0),
    ])
    expect(rounded(values.ch1)).toEqual([2420, NaN, NaN, 2420, NaN])
    expect(problems).toEqual([expect.stringMatching(/checksum/), expect.stringMatching(/1100/)])
  })

  it('never scales a frame by the registers of another run', () => {
    const { values, problems } = decode('ads1292r', [
      state(1, GAINS_1_AND_12),
      frame(1, 0),
      frame(2, 0),
      frame(2, 1),
      state(2, '73 02 a0 10 20 20'),
      frame(2, 2),
    ])
    expect(rounded(values.ch1)).toEqual([2420, NaN, NaN, 1210])
    expect(problems).toEqual([expect.stringMatching(/rate and gain of these frames are not known/)])
  })

  it('reports the electrodes that are sensed, and a flicker only once', () => {
    const frames = Array.from({ length: 200 }, (_, at) =>
      frame(1, at, 0, at < 20 && at % 2 === 0 ? 0xcf8000 : 0xc00000),
    )
    const { events } = decode('ads1292r', [state(1, '73 02 e0 10 00 00 00 09'), ...frames])
    expect(events.filter(({ type }) => type === 'contact').map(({ fields }) => fields?.off)).toEqual([
      ['IN1P', 'IN2N'],
      [],
    ])
  })

  it('gives an ADS1291 one channel', () => {
    expect(Object.keys(decode('ads1292r', [state(1, '52 02 a0 10 00 81'), frame(1, 0)]).values)).toEqual(['ch1'])
  })
})
