import { describe, expect, it } from 'vitest'
import { tempFile } from '../../../support/clean-up'
import { dataPath } from '../../../support/data'
import { readAll } from '../../../support/decode'
import { fieldsOf, MAY_30, operations } from '../../../support/eeprom'
import { captureBytes, captureFile, reading, writing } from '../../../support/i2c'
import { describeWith } from '../../../support/suites'

const decodeAs = (chip: string | null, traffic: string) => readAll(captureFile(traffic), { settings: { chip } })
const TRAFFIC = writing(0x10, [1, 2]) + reading(0x10, [1, 2])
const OPERATIONS = ['W 010 01', 'W 011 02', 'R 010 01', 'R 011 02']

describe('24xx traffic in a capture', () => {
  it.each([
    ['a page write that wraps', '24c08', 'S A6+ FF+ 01+ 02+ P', ['W 3ff 01', 'W 3f0 02']],
    ['a read round the end of the chip', '24c08', 'S A6+ FF+ Sr A7+ 01+ 02- P', ['R 3ff 01', 'R 000 02']],
    [
      'current-address reads',
      '24c02',
      'S A1+ 09- P S A0+ 20+ P S A1+ 01- P S A1+ 02- P',
      ['R ??? 09', 'R 020 01', 'R 021 02'],
    ],
    ['polls during a write', '24c02', 'S A0+ 05+ 01+ P S A0- P S A0- Sr A0+ P S A1+ 07- P', ['W 005 01', 'R 006 07']],
    ['two address bytes', '24c64', 'S A2+ 1F+ FF+ 01+ 02+ P', ['W 1fff 01', 'W 1fe0 02']],
    ['two address bytes, unstated', null, 'S A0+ 01+ 02+ Sr A1+ 03- P', ['R 102 03']],
    ['another kind of device', null, 'S D0+ 00+ 01+ P S A0+ 00+ 02+ P', ['W 000 02']],
    ['a start in mid-transfer', '24c02', 'b0110 10+ 05+ P S A0+ 11+ 06+ P', ['W 011 06']],
  ])('follows %s', async (_case, chip, traffic, expected) => {
    const decoded = await decodeAs(chip, traffic)
    expect(operations(decoded)).toEqual(expected)
    expect(decoded.problems).toEqual([])
  })

  it.each([
    ['24c02', 'S A0+ 00+ 01- P', 'NACK in a write'],
    ['24c02', 'S A0+ 00+ 01+ Sr A0+ P', 'no STOP'],
    ['24c02', 'S A0+ 00+ 01+ b0', 'no STOP'],
    ['24c64', 'S A0+ 00+ P', 'a 24c64 takes two'],
  ])('stores nothing of %s %s, and says why', async (chip, traffic, cause) => {
    const decoded = await decodeAs(chip, traffic)
    expect([operations(decoded), decoded.problems]).toEqual([[], [expect.stringContaining(cause)]])
  })

  it('keeps a counter for each of two chips', async () => {
    const decoded = await decodeAs('24c02', 'S A0+ 08+ 01+ P S A2+ 08+ Sr A3+ 02+ 03- P S A1+ 04- P')
    expect(operations(decoded)).toEqual(['W 008 01', 'R 008 02', 'R 009 03', 'R 009 04'])
    expect(fieldsOf('eeprom', decoded).map(({ chip }) => chip)).toEqual([0x50, 0x51, 0x51, 0x50])
    expect(decoded.problems).toEqual([])
  })

  it('learns the page size from what is read back', async () => {
    const decoded = await decodeAs(null, writing(7, [1, 2]) + reading(0, [2]))
    expect(operations(decoded)).toEqual(['W 007 01', 'W 000 02', 'R 000 02'])
    expect(decoded.warnings).toEqual([expect.stringContaining('24c02 at 0x50 with 8-byte pages')])
  })

  it('gives the monitor’s readings', async () => {
    const decoded = await readAll(captureFile(writing(0x3f8, MAY_30)), { device: 'hl168y' })
    expect(fieldsOf('reading', decoded)).toMatchObject([{ slot: 125, systolic: 111 }])
  })
})

describe('a sigrok file', () => {
  const probes = Array.from({ length: 16 }, (_, bit) => `D${bit}`)

  it('is read in numeric order, with samples that straddle its chunks', async () => {
    const edit = (files) => Object.fromEntries<Uint8Array>(Object.entries<Uint8Array>(files).sort())
    const options = { probes: probes.with(9, 'i2c_scl').with(2, 'SDA'), unitBytes: 2, chunkBytes: 101, edit }
    expect(operations(await readAll(captureFile(TRAFFIC, { ...options, bits: [9, 2] })))).toEqual(OPERATIONS)
  })

  it('may be in the old layout, with one file of samples', async () => {
    const edit = ({ 'logic-1-1': samples, metadata }) => ({
      metadata: Buffer.from(metadata.toString().replaceAll('=', ' = ')),
      'logic-1': samples,
    })
    expect(operations(await readAll(captureFile(TRAFFIC, { edit })))).toEqual(OPERATIONS)
  })

  it('has its unnamed lines found from the traffic, or stated', async () => {
    const path = captureFile(TRAFFIC, { probes, bits: [11, 3], unitBytes: 2 })
    const found = await readAll(path)
    expect(operations(found)).toEqual(OPERATIONS)
    expect(found.warnings[0]).toContain('SCL is "D11" and SDA is "D3"')
    expect(operations(await readAll(path, { format: { scl: 'd11', sda: 3 } }))).toEqual(OPERATIONS)
    expect((await readAll(path, { format: { scl: 0, sda: 1 } })).warnings[0]).toContain('No I2C traffic')
    await expect(readAll(path, { format: { scl: 'CLK' } })).rejects.toThrow('no probe "CLK". The capture has: D0, D1')
  })

  it('is refused past the limit of unzipped size, or when it lies about that', async () => {
    const declaring = (size: number) => {
      const zip = Buffer.from(captureBytes(TRAFFIC))
      zip.writeUInt32LE(size, zip.lastIndexOf('PK\x01\x02') + 24)
      return readAll(tempFile('bus.sr', zip))
    }
    await expect(declaring(3e9)).rejects.toThrow('unzips to 3 GB. The limit is 2 GB.')
    await expect(declaring(10)).rejects.toThrow('logic-1-1 is larger than it declares')
  })

  it('is refused when it is cut short or lacks a chunk', async () => {
    await expect(readAll(tempFile('bus.sr', captureBytes(TRAFFIC).slice(0, -30)))).rejects.toThrow('cut short')
    const edit = ({ 'logic-1-2': _missing, ...files }) => files
    await expect(readAll(captureFile(TRAFFIC, { chunkBytes: 100, edit }))).rejects.toThrow('logic-1-2 is missing')
  })
})

describeWith(['data'], 'real captures', () => {
  it('show a 17-byte page write wrap as the chip then reads back', async () => {
    const decoded = await readAll(dataPath('i2c', '24aa025uid_seqrndread17_pagewrite17_seqrndread17.sr'))
    expect(operations(decoded).slice(32, 35)).toEqual(['W 00f 0f', 'W 000 10', 'R 000 10'])
    expect(decoded.problems).toEqual([])
  })
})
