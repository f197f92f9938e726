import { describe, expect, it } from 'vitest'
import { concatBytes, parseHex, toHex } from '@shared/util/bytes'
import { dongleSession, framesIn, recoveryRate, simulatedTraffic } from '../../../support/bgapi'
import { decode } from '../../../support/decode'

const read = (direction, hex: string, settings = {}) =>
  decode('bgapi', [{ direction, bytes: parseHex(hex) }], { direction, ...settings })
const names = ({ events }) => events.map(({ type, name, fields }) => (type === 'finding' ? fields.code : name))

describe('finding BGAPI frames', () => {
  it('shows an unknown message raw, and goes on', () => {
    const result = read('rx', '00 00 00 01  80 02 2a 07 be ef  00 02 06 04 00 00')
    expect(names(result)).toEqual(['system_hello', 'unknown', 'gap_end_procedure'])
    expect(result.events[1].fields).toMatchObject({ kind: 'event', params: { class: 42, id: 7, payload: 'beef' } })
  })

  it('reports skipped bytes with their place, and an unfinished tail', () => {
    const { events } = read('rx', '00 02 06 04 00 00  aa bb cc  00 02 06 02 00 00  00 03 03 00 00')
    expect(names({ events })).toEqual(['gap_end_procedure', 'problem', 'gap_discover', 'problem'])
    expect(events[1].fields).toMatchObject({ offset: 6, length: 3 })
    expect(events[3].summary).toMatch(/connection_disconnect is unfinished: 5 of its 7 bytes/)
  })

  it('says when a frame lost a byte and took the start of the next, which it still reads', () => {
    const result = read('rx', '00 00 00 01  80 05 04 01 00 00 00 0f  80 05 04 01 00 00 00 10 00')
    expect(result.problems).toEqual([expect.stringMatching(/frame before was 1 byte short/)])
    expect(result.events.at(-1)?.fields?.params).toMatchObject({ chrhandle: 16 })
  })

  it('says when a header’s length does not fit its message', () => {
    expect(read('tx', '00 00 00 01  00 03 06 01 02 02  00 00 06 04').problems).toEqual([
      expect.stringMatching(/gap_set_mode gives a payload length of 3, but its parameters take 2/),
    ])
  })

  it('joins a stream at any byte and is right from the second row, mostly from the first', () => {
    const frames = dongleSession()
      .filter(({ direction }) => direction === 'rx')
      .slice(0, 60)
    const stream = concatBytes(frames.map(({ bytes }) => bytes))
    const real = frames.map(({ bytes }) => toHex(bytes))
    let invented = 0
    for (let at = 0; at < stream.length - 200; at += 2) {
      const found = framesIn([{ direction: 'rx', time: 0, bytes: stream.subarray(at, at + 200) }], 'rx')
      expect(found.length).toBeGreaterThan(3)
      expect(
        found.slice(1).filter((frame) => !real.includes(frame)),
        `from byte ${at}`,
      ).toEqual([])
      // The tail of a frame can look like a whole unknown message.
      if (!real.includes(found[0])) invented++
    }
    expect(invented).toBeLessThan(0.03 * (stream.length / 2))
  })

  it.each(['changed', 'dropped', 'added'] as const)('is right again within three frames of a byte %s', (damage) => {
    for (const traffic of [simulatedTraffic(0.8), dongleSession()])
      expect(recoveryRate(traffic, 300, damage)).toBeGreaterThanOrEqual(0.99)
  })
})

describe('packet mode', () => {
  it('is recognised unaided, also where a prefix looks like a header', () => {
    const result = read('tx', '04 00 00 00 08  08 00 04 02 01 10 00 00 00  06 00 02 06 01 02 02')
    expect(result.events.map(({ name, fields }) => [name, fields?.prefix])).toEqual([
      ['system_get_info', 4],
      ['attributes_read', 8],
      ['gap_set_mode', 6],
    ])
  })

  it('finds a wrong and a missing prefix', () => {
    const result = read('tx', '04 00 00 00 08  07 00 02 06 01 02 02  00 00 06 04  04 00 00 00 01')
    expect(names(result)).toEqual([
      'system_get_info',
      'gap_set_mode',
      'wrong-prefix',
      'gap_end_procedure',
      'wrong-prefix',
      'system_hello',
    ])
    expect(result.events[2].summary).toMatch(/prefix of 7\. Packet mode needs 6/)
  })

  it.each([
    ['counts itself', '05 00 00 00 08  07 00 02 06 01 02 02  05 00 00 06 04'],
    ['leaves out the header', '02 00 02 06 01 02 02  00 00 00 00 08  01 00 01 06 02 01'],
  ])('finds a host whose prefix always %s', (_, hex) => {
    const result = read('tx', hex)
    expect(names(result).filter((name) => name === 'wrong-prefix')).toHaveLength(3)
    expect(result.problems).toEqual([])
  })

  it('does not take a stray byte for a prefix', () => {
    const result = read('tx', '00 00 00 08  55  00 02 06 01 02 02  00 00 06 04')
    expect(names(result)).toEqual(['system_get_info', 'problem', 'gap_set_mode', 'gap_end_procedure'])
  })

  it('can be overridden, and never applies to the module’s side', () => {
    expect(names(read('tx', '04 00 00 00 08', { packetMode: 'off' }))).toEqual(['problem', 'system_get_info'])
    expect(names(read('tx', '00 00 00 08', { packetMode: 'on' }))).toEqual(['system_get_info', 'wrong-prefix'])
    expect(names(read('rx', '00 00 00 01', { packetMode: 'on' }))).toEqual(['system_hello'])
  })
})
