import { describe, expect, it } from 'vitest'
import { parsePointsTable } from '@main/features/pressure/points/points-table'

const pairs = (text: string) =>
  parsePointsTable(text, 'p.csv').points.map(({ reference, raw }) => [Number(reference.toFixed(2)), raw])

describe('a table of points', () => {
  it.each([
    ['pressure,unit,raw\n0,psi,1000\n1,psi,2034\n2,psi,3068', /must be in mmHg or kPa/],
    ['ref,0,50,100,150\nraw,1000,2000,3000,4000', /Give each point a row/],
  ])('%j is refused, not misread', (text, message) => expect(() => pairs(text)).toThrow(message))

  it.each([
    '0,0.5\n150,1.25\n300,2',
    'Sensor 7\n\nreference (mmHg),raw\r\n0,0.5\r\n\r\n# halfway\r\n150,1.25\r\n300,2\r\n,\r\n',
    'Druck;Spannung\n0;0,5\n150;1,25\n300;2',
    'adc\tpressure\n0.5\t0\n1.25\t150\n2\t300',
    'no,raw,ref\n1,0.5,0\n2,1.25,150\n3,2,300',
    'reference [kPa],raw\n0,0.5\n19.9983,1.25\n39.9967,2',
    'Set (mmHg),Actual (mmHg),Counts\n0,0,0.5\n145,150,1.25\n300,300,2',
    'pressure,unit,raw\n0,kPa,0.5\n150,mmHg,1.25\n39.9967,kPa,2',
    '０,０．５\n150,1.25\n300,2',
    '0 mmHg,0.5 V\n150 mmHg,1.25 V\n300 mmHg,2 V',
  ])('is read from %j', (text) => {
    expect(pairs(text)).toEqual([
      [0, 0.5],
      [150, 1.25],
      [300, 2],
    ])
  })

  it.each([
    ['0.5,0\n1.25,150\n2,300', /Column 2 is taken as the reference/],
    ['Vout,Cuff\n0.5,0\n1.25,150\n2,300', /Column 2 \("Cuff"\) is taken as the reference/],
    ['Spannung;Druck\n0,5;0\n1,25;150\n2;300', /Column 2 \("Druck"\) is taken/],
    ['pressure,p\n0.5,0\n1.25,150\n2,300', /Column 2 \("p"\) is taken/],
    ['1,0,0.5\n2,150,1.25\n3,300,2', /Column 1 is not read/],
    ['0,0.5\n19.9983,1.25\n39.9967,2', /no unit and end at 39.9967, so they are taken as kPa/],
    ['ref,raw,temp,note\n0,0.5,21,ok\n150,1.25,22,\n300,2,22,', /Columns 3 \("temp"\), 4 \("note"\) are not read/],
    ['time,Vout,mmHg\n0,0.5,0\n60,1.25,150\n120,2,300', /^Column 1 \("time"\) is not read.$/],
    ['zero,0.4\n0,0.5\n150,1.25\n300,2', /Line 1 is not read/],
    ['Unit: kPa\nref,raw\n0,0.5\n19.9983,1.25\n39.9967,2', /^$/],
    ['0,0.5\n150,1.25\n300,2', /^$/],
  ])('is read from %j, and says what it guessed or left out', (text, warning) => {
    expect(pairs(text).join(' ')).toBe('0,0.5 150,1.25 300,2')
    expect(parsePointsTable(text, 'p.csv').warnings.join(' ')).toMatch(warning)
  })

  it('tells 10-bit counts from pressures, and takes a stated unit over a likely one', () => {
    expect(pairs('41,0\n187,150\n333,300')[1]).toEqual([150, 187])
    expect(pairs('102,0\n512,20\n921,40')[1]).toEqual([150.01, 512])
    expect(parsePointsTable('0,1\n20,2\n40,3', 'p.csv', 'mmHg')).toMatchObject({
      guesses: [],
      points: { 2: { reference: 40 } },
    })
  })

  it.each([
    'reference,raw up,raw down\n0,10,12\n150,50,53\n300,90,',
    'mmHg,ADC_inflate,ADC_deflate\n0,10,12\n150,50,53\n300,90,-',
    'Pressure,Rising,Falling\n0,10,12\n150,50,53\n300,90,',
    'ref,raw down,raw up\n0,12,10\n150,53,50\n300,,90',
    'rawUp,rawDown,ref\n10,12,0\n50,53,150\n90,,300',
    'ref up,raw up,ref down,raw down\n0,10,0,12\n150,50,150,53\n300,90,,',
    '0,10,12\n150,50,53\n300,90,',
  ])('reads both ways from %j', (text) => {
    const { points, warnings } = parsePointsTable(text, 'p.csv')
    expect(points.map(({ reference, raw, direction }) => `${reference} ${raw} ${direction}`)).toEqual([
      '0 10 up',
      '150 50 up',
      '300 90 up',
      '0 12 down',
      '150 53 down',
    ])
    expect(warnings.join()).not.toMatch(/not read/)
  })

  it('reads repeated passes, and references that were read at set readings', () => {
    expect(pairs('ref,run 1,run 2,run 3\n0,10,11,12\n300,90,91,92')).toHaveLength(6)
    expect(pairs('device,ref up,ref down\n0,0,1\n300,298,304').join(' ')).toBe('0,0 298,300 1,0 304,300')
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
    ['about 0,1\n100,4\n150,5\n300,9', /line 1.*not a number/],
    ['0,oops\n100,4\n150,5\n300,9', /line 1.*not a number/],
    ['ref,raw\n0,1\n150,\n300,9', /line 3.*missing/],
    ['ref,raw\n0,1\n150,5,5\n300,9', /line 3.*3 cells/],
    ['ref (psi),raw\n0,1\n5,9', /mmHg or kPa/],
    ['ref_psi,raw\n0,1\n5,9', /mmHg or kPa/],
    ['ref,raw\n0,500 mV\n300,2 V', /line 3.*in V, and those before it in mV/],
    ['1,2\n'.repeat(1001), /at most 1000/],
  ])('names the cause for bad table %#', (text, cause) => {
    expect(() => pairs(text)).toThrow(cause)
  })
})
