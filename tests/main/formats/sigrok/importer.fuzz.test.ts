import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { tempFile } from '../../../support/clean-up'
import { readAll } from '../../../support/decode'
import { operations } from '../../../support/eeprom'
import { expectReadOrRefused } from '../../../support/fuzz'
import { captureBytes, captureFile, writing } from '../../../support/i2c'

const TRAFFIC = writing(0x10, [1, 2])
const OPERATIONS = ['W 010 01', 'W 011 02']

describe('the sigrok importer', () => {
  it('reads a damaged archive rightly, or refuses it', async () => {
    await expectReadOrRefused(
      captureBytes(TRAFFIC),
      (bytes) => readAll(tempFile('bus.sr', bytes)),
      (decoded) => expect(operations(decoded)).toEqual(OPERATIONS),
    )
  })

  it('survives damaged metadata', async () => {
    const metadata = '[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nprobe1=SCL\nprobe2=SDA\nprobe3=2\nunitsize=1\n'
    await expectReadOrRefused(
      metadata,
      (text) => readAll(captureFile(TRAFFIC, { edit: (files) => ({ ...files, metadata: text }) })),
      (decoded, isIntact) => {
        if (isIntact) expect(operations(decoded)).toEqual(OPERATIONS)
        expect(decoded.session.format).toBe('sigrok')
      },
    )
  })

  it('resynchronises after any traffic', async () => {
    const word = fc.constantFrom(...'S P A0+ A1+ A2+ A3+ A4- AE+ 00+ FF+ 7F- b0 b101'.split(' '))
    await fc.assert(
      fc.asyncProperty(fc.array(word, { maxLength: 40, size: 'max' }), async (words) => {
        const decoded = await readAll(captureFile(`${words.join(' ')} P S A0+ 01+ 02+ 5A+ P`))
        expect(operations(decoded).at(-1)).toMatch(/^W (003|002|102) 5a$/)
      }),
    )
  })
})
