import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { asWritten, PRESETS } from '@shared/protocols/ads1292r/registers/presets'
import { EXPORTS } from '@shared/protocols/ads1292r/registers/export'
import { readRegisters, registerFileText } from '@shared/protocols/ads1292r/registers/register-file'
import { hexDigits, resetValues } from '@shared/protocols/ads1292r/registers/values'

const FIXTURE = readFileSync('tests/fixtures/ads-registers/version-1.json', 'utf8')
const read = (text: string, first = 0) =>
  readRegisters(text, first)
    .values.map((value) => (value === undefined ? '..' : hexDigits(value)))
    .join(' ')
    .replace(/( \.\.)+$/, '')

describe('a dump', () => {
  it.each([
    '73 02 E0 10',
    '7302e010',
    '0x73,\x1b[32mID\x1b[0m,0x00\n| `0x02` | **CONFIG1** | 0x01 |\nE0;CONFIG2\0;02\n10 LOFF 03',
    '0x73,0x2,0xE0,0x10,\r\n',
    '73h 02h E0h 10h',
    '73\n2\nE0\n10\n',
    '73 02\nE0 10',
    'Registers: 73 02 E0 10',
    'ADS1292R register dump\n-----\n73-02-E0-10',
    '01110011 00000010 11100000 00010000',
    'uint8_t regs[4] = { 0x73, /* 1 */ 0x02, // CONFIG1\n 0xE0, 0x10 };',
    '11 40 03 73 02 E0 10',
    'ID = 0x73\nconfig1 = 0x02\nLOFF: 10\nCONFIG2\t0b11100000',
    'ID=73 CONFIG1=02 CONFIG2=E0 LOFF=10',
    'Address,Name,Value\n0x00,ID,0x73\n0x01,CONFIG1,0x02\n0x02,CONFIG2,0xE0\n0x03,LOFF,0x10',
    'ID, 0x00, 0x73, 0, 1, 1, 1, 0, 0, 1, 1\nCONFIG1, 01, 02, 00000010\nCONFIG2 E0\nLOFF 10',
    '12:00:01.250 -> Reg 0x00: 0x73\n12:00:01.250 -> Reg 0x01: 0x02\n12:00:01.251 -> Reg 2: E0\n12:00:01.252 -> Reg 3: 10',
    'write(ADS1292_REG_ID, 0x73);\nwrite(ADS1292_REG_CONFIG1, 0x02);\nwrite(ADS1292_REG_CONFIG2,0b11100000);\nwrite(ADS1292_REG_LOFF, 0x10);',
    'ID: 1110011\nCONFIG1: 10\nCONFIG2: 11100000\nLOFF: 10000',
    '1110011 10 11100000 10000',
    'Reg 0: 1110011\nReg 1: 10\nReg 2: 11100000\nReg 3: 10000',
    '0x00 ID 1110011\n0x01 CONFIG1 10\n0x02 CONFIG2 11100000\n0x03 LOFF 10000',
    'ID = 0x73 (115)\nConfig 1 = 0x02 (2)\nconfig_2 = 0xE0 (224)\nLOFF = 0x10 (16)',
    'I (310) ads: ID = 0x73\nI (311) ads: CONFIG1 = 0x02\nI (312) CONFIG2: 0xE0\nI (313) ads: LOFF = 0x10',
    '[00:00:00.010,000] <inf> ads: regs: 73 02 E0 10',
    'Reg (ID, 0x00): 0x73\nReg (CONFIG1, 0x01): 0x02\nReg (CONFIG2, 0x02): 0xE0\nReg (LOFF, 0x03): 0x10',
    '[0] 73\n[1] 02\n[2] E0\n[3] 10',
    'const uint8_t regs[] = { 115, 2, 0xE0, 16 };',
    'writeRegister(0x00, 0x73); writeRegister(0x01, 2);\ndelay(10);\nwriteRegister(2, B11100000);\nwriteRegister(3, 16);',
    'SPI.transfer(0x11);\ndelay(10);\nSPI.transfer(0x40);\nSPI.transfer(3);\nSPI.transfer(0x73);\nSPI.transfer(2);\nSPI.transfer(0xE0);\nSPI.transfer(16);',
    'const Setting table[] = {\n{ REG_ID, 0x73 },\n{ REG_CONFIG1, 2 },\n{ REG_CONFIG2, 224 }, { REG_LOFF, 16 },\n};',
    [
      '#define REG_CONFIG1 0x01',
      '#define LOFF_DEFAULTS 16 // comparators at 95 %',
      'void Afe::begin(int cs) {',
      '  digitalWrite(5, HIGH);',
      '  id = afe.readRegister(REG_ID, cs);',
      '  afe.put(&spi, REG_ID, (uint8_t)0x73, cs);',
      '  vTaskDelay(10 / portTICK_PERIOD_MS);',
      '  CHECK(afe.put(&spi, REG_CONFIG1, 1 << 1, cs));',
      '  afe.put(&spi, REG_CONFIG2, (1 << 7) | 0x60, cs);',
      '  afe.put(&spi, REG_LOFF, LOFF_DEFAULTS, cs);',
      '}',
    ].join('\n'),
  ])('is read from %j', (text) => expect(read(text)).toBe('73 02 E0 10'))

  it.each([
    ['spaced-names', '.. 02 .. .. .. .. 2C 0F'],
    ['init-code', '.. 01 A0 .. .. .. .. 0C'],
    ['unpadded-binary', '.. 02 E0 .. 00'],
  ])('is read from %s.txt', (name, values) =>
    expect(read(readFileSync(`tests/fixtures/dumps/${name}.txt`, 'utf8'))).toBe(values),
  )

  it('takes no register for another whose name starts the same', () => {
    expect(read('LOFF SENS = 0x0F')).toBe('.. .. .. .. .. .. .. 0F')
    expect(read('Loff-Status: 40\nCH 1 SET: 60\nResp 2: 83')).toBe('.. .. .. .. 60 .. .. .. 40 .. 83')
  })

  it('may leave registers out', () => {
    expect(read('CH2SET = 60\nLOFF_SENS = 0F')).toBe('.. .. .. .. .. 60 .. 0F')
    expect(read('10: 83\n11: 0C')).toBe('.. .. .. .. .. .. .. .. .. .. 83 0C')
    expect(read('02 A0', 1)).toBe('.. 02 A0')
    expect(read('41 00 02\n45 00 60')).toBe('.. 02 .. .. .. 60')
  })

  it.each([
    ['', /no register values/],
    ['73 02 ZZ 10', /Line 1.*"ZZ" is not a byte/],
    ['73\n02\nZZ\n10', /Line 3.*"ZZ" is not a byte/],
    ['115 2 224', /Line 1.*"115" is not a byte/],
    ['ID = 73\nCONFIG2 = 160', /Line 2.*"160" is not a byte/],
    ['ID = 73\nCONFIG2 = ZZ', /Line 2.*one value for CONFIG2/],
    ['ID = 73\nCONFIG3 = 0xA0', /Line 2.*names no register/],
    ['LOFF = 10\nLOFF = 11', /Line 2.*another value/],
    ['CONFIG1 05 02', /one value for CONFIG1/],
    ['LOFF SENSP = 0x0F', /"LOFF SENSP" names no register/],
    ['CONFIG1: 10\nCONFIG2: 11100000\nCH1SET: 6A', /Line 1.*10 may be hex or binary/],
    ['write(REG_CONFIG1, 1);\nwrite(REG_CONFIG2, settings);', /Line 2.*"settings" is not a byte/],
    ['write(REG_CONFIG1, 1);\nwrite(REG_CONFIG3, 0xA0);', /Line 2.*names no register/],
    ['writeRegs(REG_CONFIG1, 2, settings);', /writes a buffer/],
    ['write(REG_CONFIG1, 256);', /"256" is not a byte/],
    ['REG_ID = 0x00\nREG_CONFIG1 = 0x01\nREG_CONFIG2 = 0x02\nREG_LOFF = 0x03', /addresses of the registers/],
    ['73 '.repeat(13), /13 bytes, but there are only 12/],
    ['0'.repeat(20_000), /at most 16384/],
  ])('is refused with the cause: %#', (text, cause) => expect(() => read(text)).toThrow(cause))
})

describe('a register file', () => {
  it('of version 1 opens whole, and is written the same', () => {
    const { values, board } = readRegisters(FIXTURE)
    expect(read(FIXTURE)).toBe('73 03 B0 10 40 60 2C 00 00 F2 03 0C')
    expect(read(`// saved\n\`\`\`json\n${FIXTURE}\`\`\``)).toBe(read(FIXTURE))
    expect(board).toEqual({ supplyVolts: 3.3, clockKilohertz: 512, externalReferenceVolts: null })
    expect(registerFileText(values, board)).toBe(FIXTURE)
  })

  it.each([
    [FIXTURE.replace('"version": 1', '"version": 2'), /version: must be the number 1/],
    [FIXTURE.replace('0xB0', 'B0B'), /registers.CONFIG2: must be a byte/],
    [FIXTURE.slice(0, 99), /not valid JSON/],
  ])('is refused with the cause: %#', (text, cause) => expect(() => read(text)).toThrow(cause))
})

describe('an export', () => {
  it('as SPI bytes sends SDATAC first, skips the ID and sets the bits that must be 1', () => {
    expect(EXPORTS.spi.text(resetValues('ADS1292R')).replace(/ +#.*/g, '')).toBe(
      '11\n41 0A 02 80 10 00 00 00 00 00 02 03 0C\n',
    )
  })

  it('can be pasted back', () => {
    const values = asWritten(PRESETS.wier.values)
    expect(readRegisters(EXPORTS.c.text(values)).values).toEqual(values)
    expect(readRegisters(EXPORTS.spi.text(values)).values).toEqual(values.with(0, undefined))
  })
})
