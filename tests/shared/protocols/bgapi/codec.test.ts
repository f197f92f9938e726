import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { encodeFrame, encodeMessage, withPrefix } from '@shared/protocols/bgapi/codec'
import { compose, newDraft } from '@shared/protocols/bgapi/compose'
import { explainFrame } from '@shared/protocols/bgapi/describe'
import { bluegigaTable, type MessageSpec, specNamed } from '@shared/protocols/bgapi/messages'
import { concatBytes, parseHex, toHex } from '@shared/util/bytes'
import { agreementWithComments, event } from '../../../support/bgapi'
import { decode, split } from '../../../support/decode'
import { describeWith } from '../../../support/suites'

const RANGES = { u8: [0, 255], i8: [-128, 127], u16: [0, 65535], i16: [-32768, 32767], u32: [0, 2 ** 32 - 1] }

function anyParams({ params, fixedBytes }: MessageSpec) {
  const valueFor = ({ wire }) => {
    if (wire === 'address') return fc.uint8Array({ minLength: 6, maxLength: 6 }).map((bytes) => toHex(bytes, ':'))
    if (wire === 'bytes') return fc.uint8Array({ maxLength: 58 - fixedBytes, size: 'max' }).map((bytes) => toHex(bytes))
    return fc.integer({ min: RANGES[wire][0], max: RANGES[wire][1] })
  }
  return fc.record(Object.fromEntries(params.map((param) => [param.name, valueFor(param)])), { noNullPrototype: true })
}

const rowsOf = (pieces) => decode('bgapi', pieces, { wier: false }).events.filter(({ type }) => type !== 'finding')

describe('the BGAPI codec', () => {
  it('knows 114 commands, 111 responses and 37 events', () => {
    const count = (kind) => bluegigaTable().all.filter((spec) => spec.kind === kind).length
    expect(['command', 'response', 'event'].map(count)).toEqual([114, 111, 37])
  })

  it.each([
    ['tx', false],
    ['tx', true],
    ['rx', false],
  ] as const)('carries every %s message through any split (packet mode: %s)', (direction, packetMode) => {
    const specs = bluegigaTable().all.filter(({ kind }) => (kind === 'command') === (direction === 'tx'))
    const sample = fc.sample(fc.tuple(...specs.map(anyParams)), { numRuns: 9, seed: 6 })
    sample.forEach((values, run) => {
      const frames = specs
        .map((spec, at) => encodeFrame(spec, values[at]))
        .map((frame) => (packetMode ? withPrefix(frame) : frame))
      const pieces = split(concatBytes(frames), run === 8 ? [1e6] : [run + 1]).map((bytes) => ({ bytes, direction }))
      expect(rowsOf(pieces).map(({ fields }) => [fields?.kind, fields?.name, fields?.params])).toEqual(
        specs.map(({ kind, name }, at) => [kind, name, values[at]]),
      )
    })
  })

  it('reads and writes the manual’s own bytes', () => {
    const [command, response] = rowsOf([
      { direction: 'tx', bytes: parseHex('00 02 06 01 00 00') },
      { direction: 'rx', bytes: parseHex('00 02 06 01 00 00') },
    ])
    expect(command.fields).toMatchObject({ kind: 'command', name: 'gap_set_mode', params: { discover: 0, connect: 0 } })
    expect(response.fields).toMatchObject({ kind: 'response', params: { result: 0 } })
    const params = { connection: 0, start: 1, end: 0xffff, uuid: '0028' }
    expect(toHex(encodeMessage({ kind: 'command', name: 'attclient_read_by_group_type', params }))).toBe(
      '00080401000100ffff020028',
    )
    expect(toHex(withPrefix(encodeMessage({ kind: 'command', name: 'system_get_info', params: {} })))).toBe(
      '0400000008',
    )
  })

  it('takes advertising data apart, and gives each field its bytes', () => {
    const data = '020106' + '03030f18' + '0409414243' + '020af4' + '05ff3412'
    const advert = { rssi: -60, packet_type: 0, sender: 'c0:ff:ee:00:00:05', address_type: 1, bond: 255, data }
    const [row] = rowsOf([event('gap_scan_response', advert)])
    const parts = explainFrame(row).map(({ label, value, start, end }) => [
      label,
      value,
      toHex(row.bytes?.subarray(start, end) ?? []),
    ])
    expect(parts).toEqual(
      expect.arrayContaining([
        ['rssi', '-60 dBm', 'c4'],
        ['sender', 'c0:ff:ee:00:00:05', '050000eeffc0'],
        ['address_type', '1: random', '01'],
        ['flags', 'general, no_br_edr', '020106'],
        ['16-bit services', '180f (Battery)', '03030f18'],
        ['name', 'ABC', '0409414243'],
        ['transmit power', '-12 dBm', '020af4'],
        ['manufacturer data', 'cut off: 34 12', '05ff3412'],
      ]),
    )
  })

  it('checks typed values, and names the one at fault', () => {
    const spec = specNamed('command', 'gap_connect_direct') as MessageSpec
    const draft = { ...newDraft(spec), address: 'C0:FF:EE:00:00:05' }
    expect(compose(spec, draft)).toEqual({
      frame: parseHex('000f0603 050000eeffc0 00 1800 2800 9001 0000'),
      faults: [],
    })
    expect(compose(spec, { ...draft, address: 'c0ffee' })).toEqual({ error: expect.stringMatching(/^address must/) })
    expect(compose(spec, { ...draft, latency: '501' })).toEqual({ error: 'latency is 501, outside 0 to 500.' })
    expect(compose(spec, { ...draft, timeout: '1.5' })).toEqual({ error: expect.stringMatching(/whole number/) })
    expect(compose(spec, { ...draft, conn_interval_min: '0x30' })).toMatchObject({
      faults: [expect.stringMatching(/minimum/)],
    })
    expect(compose(specNamed('command', 'dfu_flash_upload') as MessageSpec, { data: '00'.repeat(60) })).toEqual({
      error: expect.stringMatching(/61 bytes of payload/),
    })
  })
})

describeWith(['data'], 'real BGAPI captures', () => {
  it('decode as their comments say', async () => {
    const { frames, agreeing } = await agreementWithComments()
    expect(frames).toBeGreaterThan(70)
    expect(agreeing).toBe(frames)
  })
})
