import fc from 'fast-check'
import { expect, it } from 'vitest'
import { LineForms } from '@main/formats/bgapi-log/line-forms'
import { readLogLine } from '@main/formats/bgapi-log/log-line'
import { forEachLogLine } from '@main/formats/bgapi-log/read-lines'
import { inspectFile, withContent } from '@main/formats/input-file'
import { Job } from '@main/system/job'
import { toHex } from '@shared/util/bytes'
import { tempFile } from '../../support/clean-up'

// In a front, # stands for any digit and % for one up to 6.
const FRONTS = [
  'TX ',
  'rx:',
  '',
  '09:00:%#.### TX: ',
  '2024.03.05 23:59:%#.### RX: ',
  '2024.03.05 23:59:%#.### ble_evt_gap_scan_response rssi: ',
  '2024-03-05 09:00:%#,### - ble - DEBUG - Sent 4 bytes: ',
  '[09:0#:%#.######] <= ',
  '9:00:%#.# PM -> RX ',
  '[00:00:%#.###,###] <dbg> ble: tx ',
  '1#.###### TX ',
  '[  1#.###] [RX] ',
  '[1### us] RX: ',
  'I (1###) uart#: write ',
  '### read ',
  '09:00:%# #1# TX ',
]
const ENDS = ['', '', '', '', ' ', '  ', '0', ' g1', ' # note', ',', ' 1234', ']', '\t', 'é']
const filled = fc.record({
  front: fc.nat(2),
  digits: fc.array(fc.nat(9), { minLength: 12, maxLength: 12 }),
  bytes: fc.uint8Array({ maxLength: 12 }),
  gap: fc.constantFrom(' ', ' ', ''),
  end: fc.constantFrom(...ENDS),
})

it('reads every line as the slow reader does', () => {
  const fronts = fc.array(fc.constantFrom(...FRONTS), { minLength: 3, maxLength: 3 })
  fc.assert(
    fc.property(fronts, fc.array(filled, { minLength: 60, maxLength: 80 }), (chosen, lines) => {
      const forms = new LineForms()
      for (const { front, digits, bytes, gap, end } of lines) {
        let at = 0
        const start = chosen[front].replace(/[#%]/g, (mark) => String(digits[at++] % (mark === '#' ? 10 : 7)))
        const text = start + toHex(bytes, gap) + end
        expect([text, forms.read(Buffer.from(`${text}\n`), 0)]).toEqual([text, readLogLine(text)])
        expect(forms.end).toBe(Buffer.byteLength(text))
      }
    }),
  )
})

it.each(['TX ', '09:00:%#.### TX: ', '1#.###### TX ', 'I (1###) uart: write '])('learns the form of "%s"', (front) => {
  const forms = new LineForms()
  const read = (digit) => forms.read(Buffer.from(`${front.replace(/[#%]/g, digit)}00 00 00 01\n`), 0).bytes
  read('1')
  // Only the fast way uses the same memory again.
  expect(read('2')).toBe(read('3'))
})

it('counts lines across pieces, whatever ends them', async () => {
  const file = await inspectFile(tempFile('log.txt', 'x'))
  const text = `${'#'.repeat(256 * 1024 - 1)}\r\nTX 00 00 00 01\rRX 00 00 00 01\n\nTX 00 00 00 02`
  const seen = []
  await forEachLogLine(withContent(file, Buffer.from(text)), new Job(), (line, number) =>
    seen.push(`${number} ${line.kind === 'bytes' ? toHex(line.bytes) : line.kind}`),
  )
  expect(seen).toEqual(['1 blank', '2 00000001', '3 00000001', '4 blank', '5 00000002'])
  const endless = withContent(file, Buffer.from(`\n${'0'.repeat(2 ** 21)}`))
  await expect(forEachLogLine(endless, new Job(), () => {})).rejects.toThrow('line 2: longer than the limit')
})
