import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { readLogLine } from '@main/formats/bgapi-log/log-line'
import { advertFields, advertFieldText, readAdvert } from '@shared/protocols/bgapi/advert'
import { explainFrame } from '@shared/protocols/bgapi/describe'
import { Framer } from '@shared/protocols/bgapi/framer'
import { concatBytes } from '@shared/util/bytes'
import { dongleSession, simulatedTraffic } from '../../../support/bgapi'
import { damaged, decode, split, splitSizes } from '../../../support/decode'

const streams = [simulatedTraffic(0.45), dongleSession()].flatMap((traffic) =>
  (['rx', 'tx'] as const).map((direction) => {
    const own = traffic.filter((sent) => sent.direction === direction).map(({ bytes }) => bytes)
    return { direction, bytes: concatBytes(own).subarray(0, 500) }
  }),
)
const headerLike = fc.array(fc.constantFrom(0, 0, 0, 0x80, 1, 2, 3, 4, 5, 6, 8), { maxLength: 300, size: 'max' })
const anyInput = fc.oneof(
  ...streams.map(({ direction, bytes }) => fc.record({ direction: fc.constant(direction), bytes: damaged(bytes) })),
  fc.record({
    direction: fc.constantFrom('rx' as const, 'tx' as const),
    bytes: fc.oneof(
      fc.uint8Array({ maxLength: 600, size: 'max' }),
      headerLike.map((bytes) => Uint8Array.from(bytes)),
    ),
  }),
)

describe('BGAPI, given anything', () => {
  it('gives the same rows at any split, accounts for every byte, and explains each row within its bytes', () => {
    fc.assert(
      fc.property(anyInput, splitSizes, ({ direction, bytes }, sizes) => {
        const { events, problems } = decode('bgapi', [{ direction, bytes }])
        expect(
          decode(
            'bgapi',
            split(bytes, sizes).map((piece) => ({ direction, bytes: piece })),
          ).events,
        ).toEqual(events)
        expect(problems.join()).not.toMatch(/decoder failed/)
        const own = events.filter(({ summary }) => !summary.startsWith('The frame before'))
        const shared = events.filter(({ summary }) => summary.startsWith('The frame before'))
        const total = (rows) => rows.reduce((sum, row) => sum + (row.bytes?.length ?? 0), 0)
        expect(total(own) - total(shared)).toBe(bytes.length)
        for (const row of events)
          expect(explainFrame(row).every(({ end }) => end <= (row.bytes?.length ?? 0))).toBe(true)
      }),
    )
  })

  it('holds back a bounded number of bytes', () => {
    fc.assert(
      fc.property(anyInput, ({ direction, bytes }) => {
        const framer = new Framer(direction, { frame() {} })
        for (let repeat = 0; repeat < 5; repeat++) framer.push(bytes)
        expect(framer.pending.length).toBeLessThan(600)
      }),
    )
  })

  it('reads any advertising data and any log line', () => {
    fc.assert(
      fc.property(
        fc.uint8Array({ maxLength: 40 }),
        damaged('2024.01.02 03:04:05.678 TX: 00000001 # hi'),
        (data, line) => {
          expect(
            advertFields(data).every((field) => field.end <= data.length && advertFieldText(field) !== undefined),
          ).toBe(true)
          expect(readAdvert(data).services.every((uuid) => /^[\da-f]+$/.test(uuid))).toBe(true)
          expect(readLogLine(Buffer.from(line).toString()).kind).toMatch(/^(blank|decoded|remark|bytes|bad)$/)
        },
      ),
    )
  })
})
