import { describe, expect, it } from 'vitest'
import { parsePointsTable } from '@main/pressure/points-table'

const pairs = (text: string) =>
  parsePointsTable(text, 'p.csv').points.map(({ reference, raw }) => [Number(reference.toFixed(2)), raw])

describe('a table of points', () => {
  it.each([
    '0,0.5\n150,1.25\n300,2',
    'Sensor 7\n\nreference (mmHg),raw\r\n0,0.5\r\n\r\n# halfway\r\n150,1.25\r\n300,2\r\n,\r\n',
    'Druck;Spannung\n0;0,5\n150;1,25\n300;2',
    'adc\tpressure\n0.5\t0\n1.25\t150\n2\t300',
    'no,raw,ref\n1,0.5,0\n2,1.25,150\n3,2,300',
    'reference [kPa],raw\n0,0.5\n19.9983,1.25\n39.9967,2',
    '0 mmHg,0.5 V\n150 mmHg,1.25 V\n300 mmHg,2 V',
  ])('is read from %j', (text) => {
    expect(pairs(text)).toEqual([
      [0, 0.5],
      [150, 1.25],
      [300, 2],
    ])
  })

  it('takes directions from the order of the rows, or from a column', () => {
    const directions = (text: string) => parsePointsTable(text, 'p.csv').points.map(({ direction }) => direction)
    expect(directions('0,1\n300,9\n150,5\n150,5')).toEqual(['up', 'up', 'down', 'down'])
    expect(directions('ref,raw,way\n0,1,up\n150,5,up\n150,6,down')).toEqual(['up', 'up', 'down'])
  })

  it.each([
    ['', /no points/],
    ['5\n7\n9', /two columns/],
    ['ref,raw\n0,1\n150,1O0\n300,9', /line 3.*"1O0" is not a number/],
    ['0,oops\n100,4\n150,5\n300,9', /line 1.*not a number/],
    ['ref,raw\n0,1\n150,\n300,9', /line 3.*missing/],
    ['ref,raw\n0,1\n150,5,5\n300,9', /line 3.*3 cells/],
    ['ref (psi),raw\n0,1\n5,9', /mmHg or kPa/],
    ['1,2\n'.repeat(1001), /at most 1000/],
  ])('names the cause for bad table %#', (text, cause) => {
    expect(() => pairs(text)).toThrow(cause)
  })
})
