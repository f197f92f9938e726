import { describe, expect, it } from 'vitest'
import { leadsOffState } from '@shared/protocols/lead-state'
import { encodePacket } from '@shared/protocols/protocentral/packets'
import { parseHex } from '@shared/util/bytes'
import { decode } from '../../support/decode'

const CURRENT = parseHex('0A FA 09 00 02 34 12 FE FF 00 00 48 00 00 00 0B')
const packet = (variant, fields = {}) =>
  encodePacket(variant, { counter: 0, ecg: 1, resp: 0, heartRate: 0, breathRate: 0, ...fields })
const rates = ({ events }) => events.find(({ type }) => type === 'rates')?.fields

describe('ProtoCentral’s packets', () => {
  it('are read after the start-up line, with no problem', () => {
    const result = decode('protocentral', ['Initiliziation is done\r\n', CURRENT, CURRENT])
    expect(result.values).toMatchObject({ ecg: [0x1234, 0x1234], resp: [-2, -2] })
    expect(result.times.ecg).toEqual([0, 0.008])
    expect(rates(result)).toEqual({ variant: 'current', heartRate: 72, breathRate: null })
    expect(result.events[0]).toMatchObject({ type: 'text', summary: 'Initiliziation is done' })
    expect(result.problems).toEqual([])
  })

  it('of 2020 have their rates further on', () => {
    const result = decode('protocentral', [
      parseHex('0A FA 14 00 02 FF 7F 00 80 00 00 00 00 00 00 00 00 00 00 0F 00 3C 00 00 00 00 0B'),
    ])
    expect(result.values).toMatchObject({ ecg: [32767], resp: [-32768] })
    expect(rates(result)).toEqual({ variant: '2020', heartRate: 60, breathRate: 15 })
  })

  it('of 2016 have a counter and a 32-bit sample', () => {
    const packets = ['07 00 00 00 FF FF FF FF', '0A 00 00 00 56 34 12 00', '0B 00 00 00 02 00 00 00'].map((payload) =>
      parseHex(`0A FA 08 00 02 ${payload} 00 0B`),
    )
    expect(decode('protocentral', packets).values).toEqual({ ecg: [-1, NaN, NaN, 0x123456, 2] })
  })

  it('of 2016 lose nothing by a damaged counter or a restart', () => {
    const { values, problems } = decode(
      'protocentral',
      [5, 6, 900, 8, 9, 0, 1].map((counter) => packet('2016', { counter, ecg: counter })),
    )
    expect(values.ecg).toEqual([5, 6, 900, 8, 9, 0, 1])
    expect(problems).toHaveLength(2)
  })

  it('in OpenView’s layout have the rates the other way round, and may end in 0B alone', () => {
    const result = decode('protocentral', [parseHex('0A FA 08 00 02 01 00 02 00 48 00 0F 00 0B')], {
      variant: 'openview',
    })
    expect(rates(result)).toEqual({ variant: 'openview', heartRate: 72, breathRate: 15 })
  })

  it('may hold their own start and end bytes', () => {
    const tricky = parseHex('0A FA 09 00 02 0A FA 00 0B 00 00 0B 00 00 00 0B')
    expect(decode('protocentral', [tricky, tricky]).values).toMatchObject({ ecg: [-1526, -1526], resp: [2816, 2816] })
  })

  it('give respiration as sent, and unwrapped', () => {
    const { values } = decode(
      'protocentral',
      [32_000, 33_000, 34_000, 32_500].map((resp) => packet('current', { resp })),
    )
    expect(values.resp).toEqual([32_000, -32_536, -31_536, 32_500])
    expect(values.resp_unwrapped).toEqual([32_000, 33_000, 34_000, 32_500])
  })

  it('leave a gap where one has lost a byte', () => {
    const { values, problems } = decode('protocentral', [CURRENT, CURRENT.filter((_, at) => at !== 6), CURRENT])
    expect(values.ecg).toEqual([0x1234, NaN, 0x1234])
    expect(problems).toEqual([expect.stringMatching(/does not end in 00 0B/)])
  })

  it('mean that a lead is off when the ECG rests on 0', () => {
    const { session } = decode('protocentral', Array(125).fill(packet('current', { ecg: 0 })))
    expect([0.2, 0.9].map((time) => session.sources.get('s1')?.stateAt(leadsOffState, time))).toEqual([false, true])
  })
})
