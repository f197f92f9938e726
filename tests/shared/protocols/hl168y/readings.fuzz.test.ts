import { logText } from '@shared/protocols/eeprom/log-encoder'
import { decodeSlot, encodeSlot } from '@shared/protocols/hl168y/slot'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { decode } from '../../../support/decode'

const between = (min: number, max: number) => fc.integer({ min, max })
const measurement = fc.record({
  month: between(1, 12),
  day: between(1, 28),
  hour: between(0, 23),
  minute: between(0, 59),
  systolic: between(60, 299),
  diastolic: between(30, 199),
  pulse: between(30, 255),
})

describe('a slot', () => {
  it('decodes to what was encoded', () => {
    fc.assert(
      fc.property(
        measurement,
        (reading) => void expect(decodeSlot(encodeSlot(reading))).toEqual({ status: 'reading', reading }),
      ),
    )
  })

  it('that is rewritten and read back, with one operation missed, yields only readings that were stored', () => {
    const round = fc.record({ reading: measurement, readBack: fc.boolean() })
    fc.assert(
      fc.property(fc.array(round, { minLength: 2, maxLength: 6 }), fc.nat(), (rounds, missed) => {
        const lines = rounds.flatMap(({ reading, readBack }) =>
          (readBack ? (['write', 'read'] as const) : (['write'] as const)).flatMap((op) =>
            encodeSlot(reading).map((value, offset) => logText({ op, address: 16 + offset, value })),
          ),
        )
        const { events } = decode('hl168y', lines.toSpliced(missed % lines.length, 1))
        const stored = rounds.map(({ reading }) => encodeSlot(reading).join())
        const found = events.filter(({ type }) => type === 'reading').map(({ bytes }) => String(bytes?.join()))
        expect(stored).toEqual(expect.arrayContaining(found))
        expect(new Set(found).size).toBeGreaterThanOrEqual(new Set(stored).size - 1)
      }),
    )
  })
})
