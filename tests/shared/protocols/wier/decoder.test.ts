import { describe, expect, it } from 'vitest'
import { decodeConfig, encodeConfig, wierSettings } from '@shared/protocols/wier/config'
import { packetParts } from '@shared/protocols/wier/explain'
import { parseHex } from '@shared/util/bytes'
import { configWrite, notification, packet } from '../../../support/ble/packets'
import { decode } from '../../../support/decode'

const LITERAL = parseHex('800000 ffffff 000000 000000 800000 ffffff 8005')
const counted = (...counters: number[]) => counters.map((counter) => notification(packet(counter)))
const lostIn = (values: number[]) => values.filter(Number.isNaN).length
const close = (values: number[], digits = 9) => values.map((value) => expect.closeTo(value, digits))

describe('the configuration byte', () => {
  it('has the fields of the device sheet', () => {
    expect(decodeConfig(0x82)).toEqual({ rate: 500, gain: 6, leadOffCurrent: 6, test: false, streaming: true })
    expect(decodeConfig(0x7b)).toEqual({ rate: 1000, gain: 12, leadOffCurrent: 22, test: true, streaming: false })
    expect([0x04, 0x09, 0x0c, 0x10, 0x14].map((byte) => decodeConfig(byte).gain)).toEqual([1, 2, 3, 4, 8])
  })

  it('survives decoding and encoding, except that gain code 7 becomes gain 6', () => {
    for (let byte = 0; byte < 256; byte++) {
      expect(encodeConfig(decodeConfig(byte))).toBe((byte & 0x1c) === 0x1c ? byte & 0xe3 : byte)
    }
  })

  it('as a setting replaces the fields, and gain code 7 is refused', () => {
    expect(wierSettings.parse({ rate: 125, config: 0x87 })).toEqual(decodeConfig(0x87))
    expect(() => wierSettings.parse({ config: 0x9e })).toThrow('gain code 7')
  })
})

describe('the WiER decoder', () => {
  it('reads offset binary as mV and ohm, and the top bit as lost contact', () => {
    const { values, events } = decode('wier', [notification(LITERAL)])
    expect(values.ecg).toEqual(close([0, 403.33333, -403.33338], 5))
    expect(values.resp).toEqual(close([0, 5000.0003, 10_000], 4))
    expect(events).toMatchObject([{ type: 'contact', fields: { contact: false } }])
    expect(packetParts(LITERAL).slice(-2)).toMatchObject([{ value: 'lost' }, { value: '5' }])
  })

  it('makes three lost samples of a skipped count, and keeps later times right', () => {
    const { values, times, events } = decode('wier', counted(7, 8, 11))
    expect(values.ecg.map(Number.isNaN).lastIndexOf(true)).toBe(11)
    expect([lostIn(values.ecg), lostIn(values.resp)]).toEqual([6, 6])
    expect(times.ecg[12]).toBeCloseTo(12 / 500, 9)
    expect(events).toMatchObject([{ type: 'loss', fields: { packets: 2, samples: 6 } }])
  })

  it('takes neither the wrap nor a restart for a loss, but counts a loss across the wrap', () => {
    expect(decode('wier', counted(32766, 32767, 0, 1)).events).toEqual([])
    expect(lostIn(decode('wier', [...counted(500), configWrite(0x82), ...counted(0, 1)]).values.ecg)).toBe(0)
    expect(lostIn(decode('wier', counted(32766, 1)).values.ecg)).toBe(6)
  })

  it('counts the first packets after a write as lost if they never come', () => {
    expect(lostIn(decode('wier', [configWrite(0x82), ...counted(2)]).values.ecg)).toBe(6)
  })

  it('keeps the old gain and rate for packets in flight, and changes both at the restart', () => {
    const { values, times, session } = decode('wier', [
      configWrite(0x82),
      notification(packet(0, 6000)),
      configWrite(0x87, 0.004),
      notification(packet(1, 6000), 0.006),
      notification(packet(0, 1000), 0.1),
    ])
    expect(values.ecg).toEqual(close(Array(9).fill(0.2884865), 6))
    expect(times.ecg.slice(3)).toEqual(close([0.006, 0.008, 0.01, 0.103, 0.104, 0.105]))
    expect(session.channels[0].spec.quantisation).toBeUndefined()
  })

  it('stays with the old gain when the sensor never acts on a write', () => {
    const counters = Array.from({ length: 1100 }, (_, at) => (31_700 + at) % 32_768)
    const packets = counters.map((counter) => notification(packet(counter, 6000)))
    const { values, problems } = decode('wier', packets.toSpliced(1, 0, configWrite(0x86)))
    expect(new Set(values.ecg).size).toBe(1)
    expect(problems).toEqual([expect.stringContaining('did not restart')])
  })

  it('drops a repeat, and invents no gap for a damaged counter', () => {
    const { values, problems } = decode('wier', counted(100, 100, 101, 9000, 103))
    expect([values.ecg.length, lostIn(values.ecg)]).toEqual([12, 0])
    expect(problems.join()).toMatch(/100 came twice.*jumped from 101 to 9000/)
  })

  it('reports packets and writes of the wrong form', () => {
    const { problems } = decode('wier', [notification([1, 2, 3]), configWrite(0x9c), [...packet(0), 0x80]])
    expect(problems.join()).toMatch(/20 bytes, not 3.*Gain code 7.*1 of its 20 bytes/)
  })

  it('takes rate and streaming from a byte with gain code 7, assumes gain 6, and warns', () => {
    const { session, values, warnings } = decode('wier', [
      configWrite(0x84),
      ...counted(0),
      configWrite(0x9d),
      notification(parseHex('900000 900000 900000 800000 800000 800000 0000')),
    ])
    expect(session.channels[0].samples.timeline.stretches.map(({ rate }) => rate)).toEqual([125, 250])
    expect(values.ecg.at(-1)).toBeCloseTo((2 ** 20 * 2420) / (6 * (2 ** 23 - 1)), 6)
    expect(warnings.join()).toMatch(/gain 6 is assumed/)
  })

  it('makes one episode of a flickering electrode', () => {
    const packets = Array.from({ length: 100 }, (_, at) => notification(packet(at, 0, at === 10 || at === 13)))
    expect(decode('wier', packets).events.map(({ fields }) => fields?.contact)).toEqual([false, true])
  })
})
