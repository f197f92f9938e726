import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { readApiFile } from '@main/features/bgapi/api-file'
import { decodeParams, encodeFrame, encodeParam } from '@shared/protocols/bgapi/codec'
import { compose, newDraft } from '@shared/protocols/bgapi/compose'
import { explainFrame } from '@shared/protocols/bgapi/describe'
import { layoutFrom, type MessageSpec } from '@shared/protocols/bgapi/messages'
import { silabsTable } from '@shared/protocols/bgapi/silabs/api'
import { hasRightCrc, readWrapper, wrap, type Wrapped } from '@shared/protocols/bgapi/silabs/wrapper'
import { concatBytes, parseHex, toHex } from '@shared/util/bytes'
import { Random } from '@shared/util/random'
import { tempFile } from '../../../support/clean-up'
import { dataPath } from '../../../support/data'
import { decode, split } from '../../../support/decode'
import { api, API_PATH, rx, tx } from '../../../support/silabs'
import { describeWith } from '../../../support/suites'

const XML = readFileSync(API_PATH, 'utf8')
const everyType = silabsTable(api).named('event', 'every_type') as MessageSpec
const rowsOf = (pieces, files) =>
  decode('bgapi', pieces, { api: files }).events.filter(({ type }) => type === 'bgapi' || type === 'problem')

/** A random value, and its bytes as Node writes them. */
function randomField({ wire, size }, random: Random): [number | string, number[]] {
  const bytes = (length: number) => Buffer.from(Array.from({ length }, () => random.below(256)))
  if (wire === 'bytes' || wire === 'longBytes') {
    const content = bytes(random.below(wire === 'bytes' ? 256 : 700))
    return [content.toString('hex'), [...[content.length & 0xff, content.length >> 8].slice(0, size), ...content]]
  }
  const own = bytes(size)
  const value = {
    fixed: () => own.toString('hex'),
    address: () => toHex([...own].reverse(), ':'),
    mac: () => toHex(own, ':'),
    ipv4: () => own.join('.'),
    u64: () => String(own.readBigUInt64LE()),
    i64: () => String(own.readBigInt64LE()),
  }[wire]?.()
  return [value ?? (wire[0] === 'i' ? own.readIntLE(0, size) : own.readUIntLE(0, size)), [...own]]
}

function expectRoundTrips(files, runs: number) {
  const random = new Random(18)
  for (let run = 0; run < runs; run++)
    for (const direction of ['tx', 'rx'] as const) {
      const specs = silabsTable(files).all.filter(({ kind }) => (kind === 'command') === (direction === 'tx'))
      const messages = specs.map((spec) => {
        const fields = spec.params.map((param) => randomField(param, random))
        const params = Object.fromEntries(spec.params.map(({ name }, at) => [name, fields[at][0]]))
        const payload = fields.flatMap(([, bytes]) => bytes)
        const first = (spec.kind === 'event' ? 0xa0 : 0x20) | (payload.length >> 8)
        const frame = encodeFrame(spec, params)
        expect(toHex(frame), spec.name).toBe(toHex([first, payload.length & 0xff, spec.classId, spec.id, ...payload]))
        return { frame: run % 3 === 2 ? wrap(frame, 'crc') : frame, row: [spec.kind, spec.name, params] }
      })
      const pieces = split(concatBytes(messages.map(({ frame }) => frame)), [[1e6, 7, 61][run % 3]])
      const rows = rowsOf(
        pieces.map((bytes) => ({ bytes, direction })),
        files,
      )
      expect(rows.map(({ fields }) => [fields?.kind, fields?.name, fields?.params])).toEqual(
        messages.map(({ row }) => row),
      )
    }
}

describe('the codec, with an .xapi file', () => {
  it('carries every message with random values, at any split and in the wrapper', () => expectRoundTrips(api, 6))

  it('gives each field its bytes, behind a wrapper', () => {
    const [row] = rowsOf([{ bytes: wrap(parseHex('a0 03 06 01 08 10 01'), 'crc') }], api)
    expect(explainFrame(row).map(({ label, value, start }) => `${start} ${label} ${value}`)).toEqual([
      '0 robust wrapper 7 bytes',
      '3 kind event',
      '4 payload length 3',
      '5 class 6: connection',
      '6 id 1: connection_closed',
      '7 reason 0x1008: connection_timeout',
      '9 connection 1',
      '10 CRC right',
    ])
  })

  it('checks what is typed for the new types', () => {
    const draft = {
      ...newDraft(everyType),
      bd_addr: '00:00:00:00:00:01',
      hw_addr: '00:00:00:00:00:01',
      ipv4: '1.2.3.4',
    }
    const sent = compose(everyType, { ...draft, uint64: '0xffffffffffffffff' }) as { frame: Uint8Array }
    expect(decodeParams(everyType, sent.frame)).toMatchObject({ uint64: '18446744073709551615', ipv4: '1.2.3.4' })
    expect(compose(everyType, { ...draft, byte_array5: '01' })).toEqual({
      error: 'byte_array5 has 1 byte; it must have 5.',
    })
    expect(compose(everyType, { ...draft, int64: '0x8000000000000000' })).toEqual({
      error: expect.stringMatching(/whole/),
    })
    expect(compose(everyType, { ...draft, uint8array: '00'.repeat(256) })).toEqual({
      error: expect.stringMatching(/most is 255/),
    })
  })
})

describe('reading an .xapi file', () => {
  const read = (content) => readApiFile(tempFile('patch.xapi', content))

  it.each([
    ['UTF-16', Buffer.from(`\ufeff${XML.replace('?>', 'encoding="UTF-16"?>')}`, 'utf16le')],
    ['a byte-order mark, CRLF and a blank first line', `\ufeff\r\n${XML.replaceAll('\n', '\r\n')}`],
    [
      'references and descriptions',
      XML.replace('name="hello">', 'name="h&#101;llo"><description>a &lt; b</description>'),
    ],
  ])('takes %s', (_, content) => expect(read(content)).toEqual(api[0]))

  it.each([
    ['Bluegiga’s file', XML.replace('device_id="4"', 'device_id="0"'), /built in and needs no file/],
    ['a GATT database', '<gatt><service/></gatt>', /root element is <gatt>/],
    ['a web page', '<!DOCTYPE html><html><br></html>', /Download the raw file/],
    ['a cut file', XML.slice(0, 900), /XML is damaged: .*line \d+/],
    ['an empty file', '', /is empty/],
    ['a C header', '#define X 1', /not XML/],
    ['entities', '<!DOCTYPE api [<!ENTITY a "b">]><api device_id="4" version="&a;"/>', /entity isn't defined: &a;/],
    ['a huge file', XML + ' '.repeat(8e6), /larger than the limit of 8/],
    ['deep nesting', '<api>'.repeat(100_000), /nested too deeply/],
    ['no messages', '<api device_id="4"/>', /no command and no event/],
    ['an unknown type', XML.replace('"ipv4"/>', '"ipv6"/>'), /every_type.ipv4 has the type "ipv6"/],
    [
      'an index twice',
      XML.replace('"6" name="error"', '"0" name="error"'),
      /system_boot and system_error have the same/,
    ],
    ['a bad index', XML.replace('0xF0', '256'), /index of the class every is "256"/],
    ['a bad name', XML.replace('"dfu"', '"__proto__"'), /no identifier/],
  ])('refuses %s', (_, content, cause) => expect(() => read(content)).toThrow(cause))

  it('reads a mesh file beside Bluetooth’s, and asks for the one that is missing', () => {
    const mesh = read('<api device_id="5"><class index="20" name="node"><command index="0" name="init"/></class></api>')
    const pieces = [tx('20 00 01 00'), rx('20 02 01 00 00 00'), tx('28 00 14 00')]
    expect(rowsOf(pieces, [...api, mesh]).at(-1)?.name).toBe('btmesh_node_init')
    expect(decode('bgapi', pieces, { api }).warnings).toEqual([expect.stringMatching(/load sl_btmesh.xapi/)])
    expect(decode('bgapi', pieces, { api: [mesh] }).warnings).toEqual([expect.stringMatching(/load sl_bt.xapi/)])
  })
})

describeWith(['data'], 'Silicon Labs’ own files and vectors', () => {
  const filesOf = (version: string) => [readApiFile(dataPath('silabs', `sl_bt-${version}.xapi`))]
  const vectors = () =>
    readFileSync(dataPath('vectors', 'bgapi.jsonl'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
  const vector = (what: string) => vectors().find((one) => one.what === what)

  it.each([
    ['3.2.2', [190, 188, 59]],
    ['9.0.0', [247, 244, 83]],
  ])('carries every message of %s with random values', (version, counts) => {
    const { all } = silabsTable(filesOf(version))
    expect(['command', 'response', 'event'].map((kind) => all.filter((spec) => spec.kind === kind).length)).toEqual(
      counts,
    )
    expectRoundTrips(filesOf(version), 3)
  })

  it.each(['3.2.2', '9.0.0'])('gives the frames that %s covers their values', (version) => {
    const read = (what: string, side = rx) => decode('bgapi', [side(vector(what).hex)], { api: filesOf(version) })
    for (const what of ['2.x evt system_boot', 'rsp system_hello'])
      expect(read(what).events[0].fields?.params).toEqual(vector(what).expect)
    expect(read('2.x evt system_boot').warnings).toEqual([
      expect.stringMatching(`runs stack 2.12.0, but .* ${version}`),
    ])
    const { name, ...params } = vector('3.x+ evt system_error').expect
    expect(read('3.x+ evt system_error').events[0].fields).toMatchObject({
      params,
      error: name.slice(10).toLowerCase(),
    })
    expect(read('2.x cmd with WRONG length byte', tx).events[1].summary).toMatch(
      /payload of 5 bytes, but its parameters take 14/,
    )
    const { hex, expect: debug } = vector('evt with device id 6')
    expect(read('evt with device id 6').events[0].fields).toMatchObject({
      kind: 'event',
      params: { class: debug.cls, id: debug.id },
    })
    if (version === '9.0.0') {
      const { rssi, channel, data } = rowsOf([rx(`a0${hex.slice(2)}`)], filesOf(version))[0].fields?.params ?? {}
      expect({ rssi, channel, data_length: data.length / 2 }).toEqual(debug.if_read_as_legacy_advertisement_report)
    }
  })

  it('shows the frames of stack 2.x, which no file covers', () => {
    for (const { hex } of vectors().filter(({ what }) => /^2.x (evt|rsp)/.test(what)))
      expect(rowsOf([rx(hex)], null).map(({ type, bytes }) => [type, toHex(bytes ?? [], ' ')])).toEqual([
        ['bgapi', hex],
      ])
  })

  it('reads and writes the vendor’s values of each type', () => {
    const types = vectors().filter(({ what }) => what.startsWith('type '))
    expect(types).toHaveLength(9)
    for (const { what, hex, expect: value } of types) {
      const name = what.slice(5).replace(' length=', '')
      const layout = layoutFrom(everyType.layout.split(' ').find((word) => word.startsWith(`${name}:`)) ?? '')
      expect(decodeParams(layout, parseHex(`00000000 ${hex}`))).toEqual({ [name]: value })
      expect(toHex(encodeParam(layout.params[0], value), ' ')).toBe(hex)
    }
  })

  it('reads the vendor’s wrappers', () => {
    const [good, bad] = vectors().flatMap(({ what, hex }) => (what === 'robust wrapper' ? [parseHex(hex)] : []))
    expect(wrap(Buffer.from('world'), 'crc')).toEqual(good)
    expect([good, bad].map((bytes) => hasRightCrc(bytes, readWrapper(bytes, 0) as Wrapped))).toEqual([true, false])
  })
})
