import fc from 'fast-check'
import { expect, it } from 'vitest'
import { damaged, decode, split, splitSizes } from '../../support/decode'

const SAMPLES = [
  '1,2.5,-3\r\n',
  'a:1 mV,b=2\n',
  '>x:1\n>y:2§V\n',
  '1 2\n!\n',
  '10:15:01.100 -> 7;8\n',
  't:5,v:1\n',
  '300 301 '.repeat(30),
]
const token = fc.constantFrom(...'019.,-: =>!;\t\r\n\n\0eatv', 'nan', '12', 'mV')
const input = fc.oneof(
  fc.constantFrom(...SAMPLES).chain((sample) => damaged(sample.repeat(12))),
  fc.array(token, { maxLength: 400, size: 'max' }).map((tokens) => tokens.join('')),
  fc.uint8Array({ maxLength: 2000, size: 'max' }),
)

it('gives the same values for any bytes at any split, and never fails', () => {
  fc.assert(
    fc.property(
      input,
      splitSizes,
      fc.constantFrom({ rate: 100 }, {}, { timeColumn: 't' }),
      (bytes, sizes, settings) => {
        const whole = decode('text', [bytes], settings)
        const pieces = decode('text', split(bytes, sizes), settings)
        expect(pieces.values).toEqual(whole.values)
        expect(pieces.problems.toSorted()).toEqual(whole.problems.toSorted())
        expect(whole.problems.join()).not.toMatch(/decoder failed/)
        for (const times of Object.values(pieces.times))
          expect(times.every((time, at) => time >= (times[at - 1] ?? -Infinity) - 1e-6 * Math.abs(time))).toBe(true)
      },
    ),
  )
})
