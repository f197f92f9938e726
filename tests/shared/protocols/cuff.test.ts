import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { decode, split, splitSizes } from '../../support/decode'

const pressureOf = ({ session }) => session.channels.filter(({ role }) => role === 'pressure').map(({ name }) => name)

describe('the cuff decoder', () => {
  it.each([
    ['12,-1048576', {}, ['ch1']],
    ['12,-1048576', { column: 'CH2' }, ['ch2']],
    ['temp:21,cuff:5', {}, ['cuff']],
    ['pressure:21,adc:5', { column: 'adc' }, ['adc']],
    ['12', { column: 'adc' }, []],
  ])('gives the pressure role to one column of "%s" with %o', (line, settings, names) => {
    expect(pressureOf(decode('cuff', [`\n${line}`.repeat(6) + '\n'], { rate: 100, ...settings }))).toEqual(names)
  })

  it('keeps all 21 bits, however the bytes are split', () => {
    const readings = fc.array(fc.integer({ min: -(2 ** 20), max: 2 ** 20 - 1 }), { minLength: 4, maxLength: 40 })
    fc.assert(
      fc.property(readings, splitSizes, (counts, sizes) => {
        const text = `\r\n${counts.join('\r\n')}\r\n`
        expect(decode('cuff', split(text, sizes), { rate: 100 }).values.ch1).toEqual(counts)
      }),
    )
  })
})
