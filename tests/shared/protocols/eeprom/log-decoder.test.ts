import { listedName } from '@shared/protocols/eeprom/chips'
import { describe, expect, it } from 'vitest'
import { decode, readAll } from '../../../support/decode'
import { tempFile } from '../../../support/clean-up'
import { fieldsOf, logOf, MAY_30, operations } from '../../../support/eeprom'

describe('the snooper log decoder', () => {
  it.each([
    ['lines with mixed ends', 'W 010 05\n\n\r\nR 3fe ab\r\n'],
    ['one pasted line in mixed case', 'w 010 05 R 3FE aB'],
    ['a paste wrapped inside an operation', 'W 010\n05 R\r\n3fe ab\n'],
    ['the serial monitor’s time stamps', '12:00:01.250 -> W 010 05\n12:00:01.251 -> R 3fe ab\n'],
    ['comments', '# R 000 00\nW 010 05\nR 3fe ab\n'],
    ['decimal codes', '873248494832485310' + '8232511021013297981' + '0\n\r\n'],
    ['decimal codes with real line ends', '8732484948324853\n823251706932656610'],
  ])('reads %s', (_form, text) => {
    const decoded = decode('eeprom', [text])
    expect(operations(decoded)).toEqual(['W 010 05', 'R 3fe ab'])
    expect(decoded.problems).toEqual([])
  })

  it.each(['W 01 05', 'W 010 5', 'W 010 055', 'X 010 05', 'W 0g0 05', 'W 010', '87324849324853' + '10'])(
    'reports "%s" once and goes on',
    (damaged) => {
      const decoded = decode('eeprom', [`R 000 01\n${damaged}\nR 001 02\n`])
      expect(operations(decoded)).toEqual(['R 000 01', 'R 001 02'])
      expect(decoded.problems).toEqual([expect.stringContaining(`"${damaged}" is no operation`)])
    },
  )

  it('flags a read that contradicts the last write, once', () => {
    const decoded = decode('eeprom', ['W 010 05 R 010 05 R 010 06 R 010 06 R 011 01 R 011 02'])
    expect(decoded.problems).toEqual([
      expect.stringContaining('0x010 reads 06, which contradicts the last write of 05'),
    ])
    expect(fieldsOf('eeprom', decoded).findIndex(({ expected }) => expected === 5)).toBe(2)
  })

  it('refuses an address beyond the stated chip', () => {
    const decoded = decode('eeprom', ['W 0ff 01 W 100 02'], { chip: 'M24C02' })
    expect(operations(decoded)).toEqual(['W 0ff 01'])
    expect(decoded.problems).toEqual(['Address 0x100 is beyond the 256 bytes of a 24c02.'])
  })

  it('passes on what our sketch reports', () => {
    const decoded = decode('eeprom', ['! overflow 12\nR ??? 7f\n'])
    expect(decoded.problems).toEqual([expect.stringContaining('Operations lost: 12')])
    expect(fieldsOf('eeprom', decoded)).toEqual([{ op: 'read', address: null, value: 0x7f }])
  })

  it('knows makers’ part numbers', () => {
    const names = ['CAT24C256', '24LC64', '24aa025uid', '24AA16', 'AT24C128C', '24LC02B', '93c46']
    expect(names.map(listedName)).toEqual(['24c256', '24c64', '24c02', '24c16', '24c128', '24lc02b', '93c46'])
  })
})

describe('a saved snooper log', () => {
  const deviceOf = async (content: string | Uint8Array) => {
    const { session } = await readAll(tempFile('log.txt', content))
    return [session.format, session.sources.get('s1')?.description.device]
  }

  it('is recognised with no flags, as the monitor’s if it holds readings', async () => {
    expect(await deviceOf('W 010 05')).toEqual(['snooper-log', 'eeprom'])
    expect(await deviceOf('873248494832485310\n\r\n')).toEqual(['snooper-log', 'eeprom'])
    expect(await deviceOf(logOf('read', 16, [1, 2, 3, 4, 5, 6, 7, 8]))).toEqual(['snooper-log', 'eeprom'])
    expect(await deviceOf(Buffer.from(`\ufeff${logOf('read', 16, MAY_30)}`, 'utf16le'))).toEqual([
      'snooper-log',
      'hl168y',
    ])
  })

  it('is not confused with lines of numbers', async () => {
    expect((await deviceOf('512 100 12\n513 101 13\n'))[0]).not.toBe('snooper-log')
  })
})
