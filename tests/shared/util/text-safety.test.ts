import fc from 'fast-check'
import { expect, it } from 'vitest'
import { decodeMessage, encodeMessage } from '@shared/api/wire-codec'
import { parseHex } from '@shared/util/bytes'
import { csvRow } from '@shared/util/csv'
import { safeFileName } from '@shared/util/file-name'
import { formatClock } from '@shared/util/format'

it('keeps text in a CSV from being run as a formula, and leaves numbers alone', () => {
  expect(csvRow(['=1+1', '-x', ' @a', 'a,"b"', -5, NaN, null])).toBe(`'=1+1,'-x,' @a,"a,""b""",-5,,\n`)
})

it('makes one harmless file name of any text', () => {
  expect(['../../etc/passwd', 'CON.txt', ' .. ', 'a:b?.mcap'].map(safeFileName)).toEqual([
    '_.._etc_passwd',
    '_CON.txt',
    'untitled',
    'a_b_.mcap',
  ])
  fc.assert(
    fc.property(fc.string({ unit: 'binary', maxLength: 400, size: 'max' }), (text) => {
      expect(safeFileName(text)).toMatch(/^[^./\\][^/\\\0]*$/s)
      expect(Buffer.byteLength(safeFileName(text))).toBeLessThanOrEqual(255)
    }),
  )
})

it('reads hex as people type it, and names what is not hex', () => {
  expect([...parseHex('0x0a, FF 1:0102')]).toEqual([10, 255, 1, 1, 2])
  expect(() => parseHex('0a zz')).toThrow(/"zz" is not hex/)
})

it('rounds a clock time before splitting it', () => {
  expect([formatClock(59.96, 1), formatClock(3725), formatClock(-0.25, 2)]).toEqual(['1:00.0', '1:02:05', '-0:00.25'])
})

it('carries typed arrays, NaN and infinities over the web host’s wire', () => {
  const message = {
    points: Float64Array.of(1.5, NaN),
    nested: [{ bytes: Uint8Array.of(1, 2, 3) }],
    min: Infinity,
    time: NaN,
    none: null,
  }
  expect(decodeMessage(encodeMessage(message))).toEqual(message)
})
