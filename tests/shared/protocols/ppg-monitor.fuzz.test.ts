import fc from 'fast-check'
import { expect, it } from 'vitest'
import { damaged, decode, split, splitSizes } from '../../support/decode'

it('decodes damaged pulse monitor lines alike however they are split', () => {
  const settings = { rate: 100, temperatureForm: 'ds1822' }
  const intact = '\n' + 'red:118545,ir:131500,temp:0x0191\r\n'.repeat(8)
  expect(decode('ppg-monitor', [intact], settings).values.temp).toEqual(Array(8).fill(25.0625))
  fc.assert(
    fc.property(damaged(intact), splitSizes, (bytes, sizes) => {
      const [whole, pieces] = [[bytes], split(bytes, sizes)].map((input) => decode('ppg-monitor', input, settings))
      expect(pieces.values).toEqual(whole.values)
      expect(whole.problems.join()).not.toContain('decoder failed')
    }),
  )
})
