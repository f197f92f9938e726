import fc from 'fast-check'
import { expect, it } from 'vitest'
import { checkRegisters, UNKNOWN_BOARD } from '@shared/protocols/ads1292r/registers/constraints'
import { EXPORTS } from '@shared/protocols/ads1292r/registers/export'
import { meaningOfSettings } from '@shared/protocols/ads1292r/registers/meaning'
import { asWritten, WIER_BOOT } from '@shared/protocols/ads1292r/registers/presets'
import { readRegisters } from '@shared/protocols/ads1292r/registers/register-file'
import { decodeUtf8 } from '@shared/util/bytes'
import { UserError } from '@shared/util/errors'
import { damaged } from '../../../../support/decode'

const samples = [
  ...Object.values(EXPORTS).map(({ text }) => text(WIER_BOOT, UNKNOWN_BOARD)),
  'ID = 0x73\n01 CONFIG1 02\n',
  '#define GAIN (6 << 4)\nwrite(REG_CH1SET, GAIN | 1, cs);\ndelay(10);\nwriteReg(2, 160);\n',
  'CONFIG 1: 10\nLOFF SENS: 1111\n',
  '0: 73\n1: 02\n',
]

it('reads any text as bytes, or refuses it with a message', () => {
  for (const sample of samples) expect(readRegisters(sample).values.some(Number.isInteger), sample).toBe(true)
  const texts = fc.oneof(fc.string({ unit: 'binary' }), ...samples.map((sample) => damaged(sample).map(decodeUtf8)))
  fc.assert(
    fc.property(texts, (text) => {
      let values
      try {
        values = readRegisters(text).values
      } catch (error) {
        return void expect(error).toBeInstanceOf(UserError)
      }
      expect(values).toHaveLength(12)
      expect(values.every((value) => value === undefined || value === (value & 0xff))).toBe(true)
    }),
  )
})

it('explains any 12 bytes, and gets them back from a saved file and from C', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 12, maxLength: 12 }), (bytes) => {
      const values = [...bytes]
      expect(JSON.stringify([checkRegisters(values), meaningOfSettings(values)])).not.toMatch(/undefined|NaN/)
      expect(readRegisters(EXPORTS.file.text(values, UNKNOWN_BOARD)).values).toEqual(values)
      expect(readRegisters(EXPORTS.c.text(values)).values).toEqual(asWritten(values).with(8, values[8] & 0x40))
    }),
  )
})
