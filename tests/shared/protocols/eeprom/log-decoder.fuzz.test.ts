import { BATCH_END, LOG_FORMS, logText } from '@shared/protocols/eeprom/log-encoder'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { damaged, decode, split, splitSizes } from '../../../support/decode'
import { fieldsOf, logOf, MAY_30, operations } from '../../../support/eeprom'

const access = fc.record({ op: fc.constantFrom('read', 'write'), address: fc.nat(1023), value: fc.nat(255) })

describe('the snooper log decoder', () => {
  it('gives back any operations, in any form and any split', () => {
    fc.assert(
      fc.property(fc.array(access), fc.constantFrom(...LOG_FORMS), splitSizes, (accesses, form, sizes) => {
        const text = accesses.map((one) => logText(one, form)).join('') + BATCH_END
        expect(fieldsOf('eeprom', decode('eeprom', split(text, sizes)))).toMatchObject(accesses)
      }),
    )
  })

  it('decodes damaged input alike in any split, and resynchronises', () => {
    const log = `${logOf('write', 16, MAY_30)}! overflow 3\n873248494832485310873248494832485310${BATCH_END}`
    fc.assert(
      fc.property(
        fc.oneof(damaged(log), fc.uint8Array({ maxLength: 900, size: 'max' })),
        splitSizes,
        (bytes, sizes) => {
          const whole = decode('hl168y', [bytes, '\nR 3ff 5a\n'])
          expect(decode('hl168y', [...split(bytes, sizes), '\nR 3ff 5a\n']).events).toEqual(whole.events)
          expect(operations(whole).at(-1)).toBe('R 3ff 5a')
          expect(whole.problems.join()).not.toContain('decoder failed')
        },
      ),
    )
  })
})
