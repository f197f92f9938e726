import { dateReadings } from '@shared/protocols/hl168y/dates'
import { toSpreadsheet } from '@shared/protocols/hl168y/spreadsheet'
import { describe, expect, it } from 'vitest'
import { decode, type Piece } from '../../../support/decode'
import { fieldsOf, logOf, MAY_24, MAY_30 } from '../../../support/eeprom'

const readingsIn = (...pieces: Piece[]) => fieldsOf('reading', decode('hl168y', pieces))
const pressures = (...pieces: Piece[]) =>
  readingsIn(...pieces).map((one) => `${one.day}: ${one.systolic}/${one.diastolic}`)
const [OLD, NEW] = ['30: 111/82', '24: 132/78']
const head = (op: 'read' | 'write', bytes: number[]) => logOf(op, 0x10, bytes.slice(0, 4))
const tail = (op: 'read' | 'write', bytes: number[]) => logOf(op, 0x14, bytes.slice(4))

describe('HL168Y readings', () => {
  it('decodes the sheet’s dumps, in the first slot and the last', () => {
    expect(readingsIn(logOf('write', 0x10, MAY_30), logOf('read', 0x3f8, MAY_24))).toMatchObject([
      { slot: 0, month: 5, day: 30, hour: 18, minute: 40, systolic: 111, diastolic: 82, pulse: 68 },
      { slot: 125, month: 5, day: 24, hour: 22, minute: 21, systolic: 132, diastolic: 78, pulse: 86 },
    ])
  })

  it('reads twelve o’clock stored as 0 or as 12', () => {
    const hours = [0x00, 0x0c, 0x80, 0x8c].map((hour) => readingsIn(logOf('read', 16, MAY_30.with(2, hour)))[0].hour)
    expect(hours).toEqual([0, 0, 12, 12])
  })

  it.each([
    [MAY_30.with(0, 13), 'no month 13'],
    [MAY_30.with(0, 2), 'month 2 has no day 30'],
    [MAY_30.with(1, 0), 'no day 0'],
    [MAY_30.with(2, 0x8d), 'hour 13'],
    [MAY_30.with(3, 60), 'minute 60'],
    [MAY_30.with(4, 0xa0), 'hundreds byte a0 is not BCD'],
    [MAY_30.with(6, 0x7a), 'diastolic byte 7a is not BCD'],
  ])('calls %j invalid', (bytes, reason) => {
    const decoded = decode('hl168y', [logOf('write', 16, bytes)])
    expect(fieldsOf('reading', decoded)).toEqual([])
    expect(decoded.problems).toEqual([expect.stringContaining(reason)])
  })

  it('passes over empty and erased slots, and names partial ones', () => {
    const log = logOf('read', 0x10, [...MAY_30.with(0, 0), ...Array(8).fill(0xff), ...MAY_24.slice(0, 7)])
    const others = decode('hl168y', [log]).events.filter(({ type }) => type !== 'eeprom')
    expect(others).toMatchObject([{ type: 'slot', fields: { slot: 2, status: 'partial' } }])
  })

  it.each(['read', 'write'] as const)('keeps both readings when a %s shows new content, and lists each once', (op) => {
    const [before, after] = [logOf('read', 16, MAY_30), logOf('read', 16, MAY_24)]
    expect(pressures(before, before, logOf(op, 16, MAY_24), after)).toEqual([OLD, NEW])
  })

  it('makes up for a missed write when the slot is read back', () => {
    const rewrite = logOf('write', 16, MAY_24).replace('W 014 10\n', '')
    expect(pressures(logOf('read', 16, MAY_30), rewrite)).toEqual([OLD])
    expect(pressures(logOf('read', 16, MAY_30), rewrite, logOf('read', 16, MAY_24))).toEqual([OLD, NEW])
  })

  it('takes a slot that is written backwards', () => {
    expect(pressures(logOf('write', 16, MAY_30).split('\n').reverse().join('\n'))).toEqual([OLD])
  })

  it.each([
    ['a rewrite breaks off', [logOf('write', 16, MAY_30), head('write', MAY_24)], [OLD]],
    ['the old half is read meanwhile', [logOf('read', 16, MAY_30), head('write', MAY_24), tail('read', MAY_30)], [OLD]],
    [
      'the whole slot is read meanwhile',
      [
        logOf('read', 16, MAY_30),
        head('write', MAY_24),
        head('read', MAY_24),
        tail('read', MAY_30),
        tail('write', MAY_24),
      ],
      [OLD, NEW],
    ],
    ['the log starts inside the first write', [tail('write', MAY_30), logOf('write', 16, MAY_24)], [NEW]],
    ['an overflow lies between two halves', [head('write', MAY_30), '! overflow 9\n', tail('write', MAY_24)], []],
    ['a minute lies between two halves', [head('write', MAY_30), { bytes: tail('write', MAY_24), time: 60 }], []],
    ['a read shows an unseen change', [logOf('read', 16, MAY_30), tail('read', MAY_30), head('read', MAY_24)], [OLD]],
  ])('never mixes old and new when %s', (_case, pieces, expected) => {
    expect(pressures(...pieces)).toEqual(expected)
  })
})

describe('the dates of readings', () => {
  const values = { hour: 18, minute: 40, systolic: 111, diastolic: 82, pulse: 68 }
  const found = (dates: number[][], written = false) =>
    dates.map(([month, day], slot) => ({ slot, written, reading: { month, day, ...values } }))
  const yearsBySlot = (readings: ReturnType<typeof found>) =>
    dateReadings(readings, 2011)
      .sort((one, other) => one.slot - other.slot)
      .map(({ year }) => year)

  it('rolls over at New Year, whichever way the slots run or are read', () => {
    const dates = [
      [11, 30],
      [12, 31],
      [1, 1],
    ]
    expect(yearsBySlot(found(dates))).toEqual([2010, 2010, 2011])
    expect(yearsBySlot(found(dates.toReversed()))).toEqual([2011, 2010, 2010])
    expect(yearsBySlot(found(dates).reverse())).toEqual([2010, 2010, 2011])
  })

  it('takes neither a step back nor a long pause for New Year', () => {
    expect(
      yearsBySlot(
        found([
          [5, 30],
          [5, 24],
        ]),
      ),
    ).toEqual([2011, 2011])
    expect(
      yearsBySlot(
        found(
          [
            [1, 5],
            [11, 2],
          ],
          true,
        ),
      ),
    ).toEqual([2011, 2011])
  })

  it('exports three styles, and no 29 February that did not exist', () => {
    const dated = dateReadings(
      found([
        [2, 29],
        [5, 30],
      ]),
      2010,
    )
    const rows = (['iso', 'us', 'european'] as const).flatMap((style) =>
      toSpreadsheet(dated, style, '\t').trim().split('\n').slice(1),
    )
    expect(rows).toEqual(['2010-05-30', '5/30/2010', '30/05/2010'].map((date) => `${date} 18:40\t111\t82\t68\t1`))
  })
})
