import { resolve } from 'node:path'
import { describe, expect, it } from 'vitest'
import { tempFile } from '../../support/clean-up'
import { readAll } from '../../support/decode'
import { lines, range, wave } from './support'

const open = (text: string, options = {}) => readAll(tempFile('export.csv', text), options)
const accesses = ({ events }) =>
  events.filter(({ type }) => type === 'eeprom').map(({ fields }) => [fields.op, fields.address, fields.value])
const hex = (byte: number) => `0x${byte.toString(16).toUpperCase().padStart(2, '0')}`

const I2C = 'Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n'
const SERIAL = 'Time [s],Value,Parity Error,Framing Error\n'
/** A page write, a poll that is not answered, and a random read. */
const EXPECTED = [
  ['write', 16, 0x41],
  ['write', 17, 0x34],
  ['read', 16, 0x41],
  ['read', 17, 0x34],
]
const analyzerExport = (
  show: (byte: number) => string,
  write: number,
  read: number,
  packet = (id: number): unknown => id,
) =>
  `${I2C}0.10000,${packet(0)},${show(write)},${show(16)},Write,ACK\n0.10009,${packet(0)},${show(write)},${show(0x41)},Write,ACK\n0.10018,${packet(0)},${show(write)},${show(0x34)},Write,ACK\n` +
  `0.10100,,${show(write)},,Write,NAK\n0.11000,${packet(2)},${show(write)},${show(16)},Write,ACK\n` +
  `0.11019,${packet(3)},${show(read)},${show(0x41)},Read,ACK\n0.11028,${packet(3)},${show(read)},${show(0x34)},Read,NAK\n`
const ascii = (byte: number) =>
  ({ 10: '\\n', 13: '\\r', 32: "' '", 44: 'COMMA' })[byte] ??
  (byte > 32 && byte < 127 ? String.fromCharCode(byte) : `'${byte}'`)
const TABLE =
  'name,type,start_time,duration,"ack","address","read","data"\n' +
  [
    'start',
    'true,0x50,false,',
    'true,,,0x10',
    'true,,,0x41',
    'true,,,0x34',
    'stop',
    'start',
    'false,0x50,false,',
    'stop',
    'start',
    'true,0x50,false,',
    'true,,,0x10',
    'start',
    'true,0x50,true,',
    'true,,,0x41',
    'false,,,0x34',
    'stop',
  ]
    .map(
      (row, at) =>
        `"I2C","${row.includes(',') ? (row.endsWith(',') ? 'address' : 'data') : row}",${at / 1000 - 0.005},2e-09,${row.includes(',') ? row : ',,,'}\n`,
    )
    .join('')
const WORDS =
  'Time [s], Analyzer Name, Decoded Protocol Result\n' +
  [
    'Setup Write to [0xA0] + ACK',
    '0x10 + ACK',
    '0x41 + ACK',
    '0x34 + ACK',
    'Setup Write to [0xA0] + NAK',
    'Setup Write to [0xA0] + ACK',
    '0x10 + ACK',
    'Setup Read to [0xA1] + ACK',
    '0x41 + ACK',
    '0x34 + NAK',
  ]
    .map((row, at) => `${at / 10_000},I2C,${row}\n`)
    .join('')

describe('Saleae’s I2C exports', () => {
  it('the saved case is ten writes to the chip at 0x50', async () => {
    const read = await readAll(resolve('tests/fixtures/tables/saleae-i2c.csv'))
    expect([accesses(read), read.session.channels]).toEqual([range(10, (at) => ['write', at, 0xa0 + at]), []])
    expect(read.events[0]).toMatchObject({ time: 0.5, fields: { busAddress: 0x50 } })
  })

  it.each([
    ['in hex', analyzerExport(hex, 0x50, 0x50)],
    ['with the read bit in the address', analyzerExport(hex, 0xa0, 0xa1)],
    ['in decimal', analyzerExport(String, 0x50, 0x50)],
    [
      'in binary',
      analyzerExport((byte) => `0b  ${byte.toString(2).padStart(8, '0').replace(/^..../, '$&  ')}`, 0x50, 0x50),
    ],
    ['in ASCII', analyzerExport(ascii, 0xa0, 0xa1)],
    ['in ASCII and hex', analyzerExport((byte) => `${ascii(byte)} (${hex(byte)})`, 0xa0, 0xa1)],
    ['with no packet numbers', analyzerExport(hex, 0x50, 0x50, () => '')],
    ['saved again with semicolons', analyzerExport(hex, 0x50, 0x50).replaceAll(',', ';').replaceAll('.', ',')],
    ['as Logic 2’s data table', TABLE],
    ['as Logic 1’s decoded protocols', WORDS],
  ])('are read %s', async (_, text) => {
    const read = await open(text)
    expect([accesses(read), read.problems]).toEqual([EXPECTED, []])
  })

  it('part writes by their pauses where all have one packet number, and say so', async () => {
    const read = await open(
      I2C + lines(6, (at) => `${0.006 * (at >> 1) + 0.00009 * (at % 2)},0,0x50,${hex(at % 2 ? 7 : 2 * at)},Write,ACK`),
    )
    expect(accesses(read)).toEqual([0, 4, 8].map((address) => ['write', address, 7]))
    expect(read.warnings[0]).toMatch(/does not number its packets/)
  })

  it('store nothing of a write with a broken row', async () => {
    const read = await open(analyzerExport(hex, 0x50, 0x50).replace('0x41', '0xZZ'))
    expect(accesses(read)).toEqual(EXPECTED.slice(2))
    expect(read.warnings).toContainEqual(expect.stringMatching(/2 lines could not be read. Line 3/))
  })
})

describe('Saleae’s serial exports', () => {
  const printed = [...Buffer.from(lines(20, (at) => `a:${wave(at)}, b:${at % 3}\r`))]
  const timeOf = (at: number) => (at / 11_520).toFixed(9)
  const inTable = (name: string, bytes: number[], from = 0, show = hex) =>
    bytes.map((byte, at) => `"${name}","data",${timeOf(from + at)},8e-05,${show(byte)}\n`).join('')
  const HEAD = 'name,type,start_time,duration,"data"\n'
  const quoted = (byte: number) => `"${{ 10: '\\n', 13: '\\r' }[byte] ?? String.fromCharCode(byte)}"`

  it.each([
    ['in hex', SERIAL + printed.map((byte, at) => `${timeOf(at)},${hex(byte)},,\n`).join('')],
    ['in ASCII', SERIAL + printed.map((byte, at) => `${timeOf(at)},${ascii(byte)},,\n`).join('')],
    ['as a data table', HEAD + inTable('Async Serial', printed)],
    ['as a data table in ASCII', HEAD + inTable('Async Serial', printed, 0, quoted)],
    [
      'as decoded protocols',
      `${WORDS.split('\n')[0]}\n${printed.map((byte, at) => `${timeOf(at)},Async Serial,${ascii(byte)}\n`).join('')}`,
    ],
  ])('give a sketch’s lines %s', async (_, text) => {
    for (const options of [{}, { device: 'text' }])
      expect((await open(text, options)).values.a).toEqual(range(20, wave))
  })

  it('give both sides of a BGAPI line, with their times', async () => {
    const text =
      HEAD + inTable('Serial [1]', [0, 0, 0, 2]) + inTable('Serial [2]', [0, 6, 0, 2, 1, 2, 3, 0x80, 7, 0], 115)
    const { events, problems } = await open(text, { device: 'bgapi' })
    expect([events.map(({ direction, name }) => [direction, name]), problems]).toEqual([
      [
        ['tx', expect.stringContaining('system_address_get')],
        ['rx', expect.stringContaining('system_address_get')],
      ],
      [],
    ])
  })

  it('name the analyzers that are left out, and take a choice', async () => {
    const text = HEAD + inTable('board', printed) + inTable('other', [...Buffer.from('c:1\nc:2\nc:3\n')], 900)
    expect((await open(text)).warnings).toEqual([
      expect.stringMatching(/"board" was read. Left out: 12 rows of "other"/),
    ])
    expect((await open(text, { format: { analyzer: 'other' } })).values).toEqual({ c: [1, 2, 3] })
    await expect(open(text, { format: { analyzer: 'x' } })).rejects.toThrow(/"board", "other"/)
  })

  it('list bytes that are no text, and report framing errors', async () => {
    const { events, problems, warnings } = await open(`${SERIAL}0.1,0xFE,,\n0.1001,0x01,,\n0.2,0x00,,Error\n`)
    expect(events.filter(({ type }) => type === 'bytes').map(({ summary }) => summary)).toEqual(['fe 01', '00'])
    expect([problems, warnings]).toEqual([
      [expect.stringMatching(/framing error/)],
      [expect.stringMatching(/--device/)],
    ])
  })

  it('of another bus are named', async () => {
    await expect(open('Time [s],Packet ID,MOSI,MISO\n0.1,0,0x01,0x02\n')).rejects.toThrow(/Saleae export of "SPI"/)
  })
})
