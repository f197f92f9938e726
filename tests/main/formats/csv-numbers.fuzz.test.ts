import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { MAX_CELL_BYTES, writeRows } from '@main/formats/csv/number-bytes'
import { Random } from '@shared/util/random'
import { range } from './support'

function wrong(values: number[]) {
  const bytes = new DataView(new ArrayBuffer(values.length * MAX_CELL_BYTES))
  const lines = Buffer.from(bytes.buffer, 0, writeRows(bytes, Float64Array.from(values), 1))
    .toString()
    .split('\n')
  return values.filter((value, at) => lines[at] !== String(value))
}

describe('a number in a CSV export is written as String writes it', () => {
  it('at the edges: powers of two and of ten, and their neighbours', () => {
    const powers = [...range(140, (at) => 2 ** (at - 70)), ...range(50, (at) => Number(`1e${at - 25}`))]
    const near = powers.flatMap((power) => range(9, (at) => power * (1 + (at - 4) * 2 ** -53)))
    expect(
      wrong([0, -0, 0.1 + 0.2, 5e-324, Number.MAX_VALUE, 999_999_999.9999999, ...near, ...near.map((x) => -x)]),
    ).toEqual([])
  })

  it('for any number', () => {
    const any = fc.double({ noNaN: true, noDefaultInfinity: true })
    fc.assert(fc.property(fc.array(any), (values) => void expect(wrong(values)).toEqual([])))
  })

  it('for samples of any size and any number of digits', () => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: -8, max: 16 }), (seed, power) => {
        const random = new Random(seed)
        const values = range(300, () => random.gaussian() * 10 ** power)
        const rounded = values.map((value, at) => Number(value.toPrecision(1 + (at % 17))))
        expect(wrong([...values, ...rounded, ...values.map(Math.fround)])).toEqual([])
      }),
    )
  })
})
