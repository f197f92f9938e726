import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { tempFile, tempFolder } from '../../../support/clean-up'
import { cliJson, runCli } from '../../../support/cli'
import { logOf, MAY_30 } from '../../../support/eeprom'
import { captureFile } from '../../../support/i2c'

describe('EEPROM traffic on the command line', () => {
  it('is still an HL168Y’s with one stray address, which is reported', async () => {
    const log = 'W 010 05 W 011 1e W 012 86 W 013 28 R 7f3 00 W 014 10 W 015 11 W 016 82 W 017 44\n'
    const objects = await cliJson('decode', tempFile('log.txt', log))
    expect(objects.at(-1)).toMatchObject({ type: 'reading', systolic: 111, diastolic: 82, pulse: 68 })
    expect(JSON.stringify(objects)).toMatch(/0x7F3 is beyond/i)
  })

  it('is decoded to one object for each data byte, and one for each reading', async () => {
    const objects = await cliJson('decode', tempFile('log.txt', logOf('write', 16, MAY_30)))
    expect(objects.map(({ type }) => type)).toEqual([...Array(8).fill('eeprom'), 'reading'])
    expect(objects[1]).toMatchObject({ time: null, op: 'write', address: 17, value: 30 })
    expect(objects[8]).toMatchObject({
      slot: 0,
      month: 5,
      day: 30,
      hour: 18,
      minute: 40,
      systolic: 111,
      diastolic: 82,
      pulse: 68,
    })
  })

  it('gives a spreadsheet of readings', async () => {
    const log = tempFile('log.txt', logOf('write', 16, [...MAY_30, 5]))
    const { stdout, stderr } = await runCli('eeprom', 'readings', log, '--year', '2010', '--dates', 'us')
    expect(stdout.split('\n')[1]).toBe('5/30/2010 18:40,111,82,68,0')
    expect(stderr).toContain('Slot 1 is partial')
  })

  it('gives the image of one chip in a capture', async () => {
    const capture = captureFile('S A0+ 00+ 01+ P S A2+ 01+ 02+ P', { probes: ['a', 'b'] })
    const out = join(tempFolder(), 'chip.bin')
    await runCli(
      'eeprom',
      'image',
      capture,
      '--chip',
      '24C02',
      '--layout',
      'scl=a',
      '--bus-address',
      '0x51',
      '--out',
      out,
    )
    expect(readFileSync(out)).toEqual(Buffer.alloc(256, 0xff).fill(2, 1, 2))
  })
})
