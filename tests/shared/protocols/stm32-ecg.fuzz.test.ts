import fc from 'fast-check'
import { expect, it } from 'vitest'
import { damaged, decode, split, splitSizes } from '../../support/decode'
import { stm32Bytes } from '../../support/stm32'

const COUNTS = Array.from({ length: 60 }, (_, at) => 900 + 7 * at)

it('gives only counts, the same at any split, whatever the bytes', () => {
  expect(decode('stm32-ecg', [stm32Bytes(COUNTS, 4)]).values.ecg).toEqual(COUNTS)
  const input = fc.oneof(
    damaged(stm32Bytes(COUNTS, 4)),
    damaged(stm32Bytes(COUNTS, 5)),
    damaged(COUNTS.join('\n')),
    fc.uint8Array({ maxLength: 500, size: 'max' }),
  )
  fc.assert(
    fc.property(input, splitSizes, (bytes, sizes) => {
      const { values, problems } = decode('stm32-ecg', [bytes])
      expect(decode('stm32-ecg', split(bytes, sizes))).toMatchObject({ values, problems })
      expect((values.ecg ?? []).filter((value) => value < 0 || value > 4095)).toEqual([])
      expect(problems.join()).not.toMatch(/decoder failed/)
    }),
  )
})
