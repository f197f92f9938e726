import { expect, it } from 'vitest'
import { hexRows, partsOf, withoutTornStart } from '@shared/analysis/boards/preview'
import { layoutOf } from '@shared/protocols/board/layout'
import { parseHex, toHex } from '@shared/util/bytes'
import { board } from '../../../support/boards'
import { captureOf } from './support'

const value = { name: 'v', type: 'i16', scale: 0.5, unit: 'mV' }
const rowsOf = (description, hex: string) =>
  hexRows(layoutOf(description), captureOf([parseHex(hex)])).map(({ bytes, kind, fault }) => [
    toHex(bytes),
    kind && partsOf(kind, bytes).find(({ use }) => use === 'value').value,
    fault,
  ])

it('tells frames, failed checks and skipped bytes apart, and leaves out an unfinished end', () => {
  const description = board([{ const: 'aa 55' }, value, { check: 'sum8', from: 2 }])
  expect(rowsOf(description, '0102 aa55030099 aa55fefffd aa55')).toEqual([
    ['0102', null, 'No frame begins there.'],
    ['aa55030099', '1.5 mV', 'The check fails: the frame holds 0x99, and its sum8 is 0x03.'],
    ['aa55fefffd', '-1 mV', null],
  ])
})

it('leaves out the end of a frame that a cut went through, but not more than a frame', () => {
  const layout = layoutOf(board([{ const: 'aa 55' }, value]))
  const shown = (hex: string) =>
    withoutTornStart(hexRows(layout, captureOf([parseHex(hex)]))).map(({ bytes }) => toHex(bytes))
  expect(shown('550100 aa550200 aa550300')).toEqual(['aa550200', 'aa550300'])
  expect(shown('0102030405 aa550200 aa550300')).toEqual(['0102030405', 'aa550200', 'aa550300'])
})

it('shows COBS frames as they are after unstuffing', () => {
  expect(rowsOf(board([value, { check: 'sum8' }], { framing: 'cobs' }), '0204020400 0204020500 090100')).toEqual([
    ['040004', '2 mV', null],
    ['040005', '2 mV', 'The check fails: the frame holds 0x05, and its sum8 is 0x04.'],
    ['090100', null, 'A COBS code points beyond the end of its frame.'],
  ])
})
