import { expect, it } from 'vitest'
import { layoutOf, parseDescription } from '@shared/protocols/board/layout'
import { board } from '../../../support/boards'

const [SYNC, V] = [{ const: 'aa' }, { name: 'v', type: 'u8' }]
const nested = (depth: number) => (depth === 0 ? V : { repeat: 2, fields: [nested(depth - 1)] })
const twoWays = { choice: [{ fields: [SYNC] }, { fields: [SYNC] }] }

it.each([
  [[], /^format: is missing/],
  [{ ...board([V]), version: 2, novel: 1 }, /^version: this release reads only version 1/],
  [board([SYNC, V], { framerate: 1 }), /^framerate: unknown key.*frameRate/],
  [board([SYNC, { name: 'v', type: 'int16' }]), /^fields\[1\]\.type: expected one of "u8", "i8"/],
  [board([SYNC, { name: 'v' }]), /^fields\[1\]\.type: is missing/],
  [board([SYNC, { ...V, scale: '0.5' }]), /^fields\[1\]\.scale: must be a number/],
  [board([SYNC, { ...V, scale: 0 }]), /^fields\[1\]\.scale: must not be 0/],
  [board([{ const: 'aa 5g' }, V]), /^fields\[0\]\.const: "5g" is not hex/],
  [board([{ const: 170 }, V]), /^fields\[0\]\.const: write the bytes as hex/],
  [board([SYNC, V, V]), /^fields\[2\]\.name: fields\[1\] is named "v" too/],
  [board([SYNC, V, { check: 'crc17' }]), /^fields\[2\]\.check: .*crc16-modbus/],
  [board([SYNC, V, { check: 'sum8', from: 2 }]), /^fields\[2\]\.from: the check is at byte 2/],
  [board([SYNC, { ...V, invalid: 256 }]), /^fields\[1\]\.invalid: .*never 256/],
  [board([SYNC, { ...V, counter: true, step: 3 }]), /^fields\[1\]\.step: /],
  [board([V]), /needs a const or a check/],
  [board([SYNC, { skip: 'rest' }]), /^fields\[1\]: .*needs a length field/],
  [board([SYNC, { length: 'u8' }, { repeat: 'rest', fields: [V] }]), /^sampleRate: is needed/],
  [board([SYNC, nested(1)], { frameRate: undefined }), /^frameRate: is needed/],
  [
    board([SYNC, { repeat: 2, fields: [{ ...V, counter: true }] }]),
    /^fields\[1\]\.fields\[0\]\.counter: a frame has one/,
  ],
  [board([SYNC, { type: 'u8', bits: [{ name: 'a', from: 6, width: 3 }] }]), /^fields\[1\]\.bits\[0\]: .*0 to 7/],
  [board([SYNC, { repeat: 4096, fields: [{ repeat: 4096, fields: [V] }] }]), /at most 4096 bytes/],
  [board([SYNC, nested(6)]), /at most 4 deep/],
  [board(Array(6).fill(twoWays)), /more than 32 kinds/],
  [board(Array(1001).fill(SYNC)), /at most 1000 fields/],
])('refuses a description with its field and the reason: %#', (description, message) => {
  expect(() => layoutOf(description)).toThrow(message)
})

it('reads a file with a byte-order mark, and names the line where JSON breaks', () => {
  expect(parseDescription(`\ufeff${JSON.stringify(board([SYNC, V]))}`).fields).toHaveLength(2)
  expect(() => parseDescription('{\n"a": 1\n"b": 2}')).toThrow(/not valid JSON in line 3/)
})
