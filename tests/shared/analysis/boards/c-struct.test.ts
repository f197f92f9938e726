import { expect, it } from 'vitest'
import { fitStruct } from '@shared/analysis/boards/c-struct/fit-struct'
import { parseStructs } from '@shared/analysis/boards/c-struct/parse'
import { structFields } from '@shared/analysis/boards/c-struct/struct-fields'
import { partsOf } from '@shared/analysis/boards/preview'
import { layoutOf } from '@shared/protocols/board/layout'
import { parseHex } from '@shared/util/bytes'
import { UserError } from '@shared/util/errors'
import { Random } from '@shared/util/random'
import { board } from '../../../support/boards'

const read = (source: string, options = {}) => structFields(parseStructs(source).at(-1), options)
const fieldsOf = (source: string, options = {}) => read(source, options).parts.map(({ field }) => field)

const HEADER = `#ifndef PACKET_H
#define PACKET_H
#include <stdint.h>
#define SAMPLES (1 << 1) /* per packet */
typedef int16_t sample_t;
typedef struct { sample_t x, y; } point_t;
typedef struct packet {
  uint8_t id;       // comes first; { not a brace
  uint32_t time;
  uint8_t on : 1, : 2, mode : 3;
  int16_t trim : 12;
  point_t points[SAMPLES];
  float level;
  unsigned char reserved;
} packet_t;
void send(const packet_t *packet) { write(packet); }
#endif`

function valuesOf(source: string, hex: string) {
  const [kind] = layoutOf(board(fieldsOf(source), { framing: 'packet' })).kinds
  expect(kind.fixedBytes).toBe(parseHex(hex).length)
  return partsOf(kind, parseHex(hex))
    .flatMap(({ use, value }) => (use === 'value' ? value : []))
    .join(', ')
}

// The bytes are what GCC makes of { 7, 100000, 1, 5, -3, {{1, -2}, {3, -4}}, 1.5, 0 }.
it('reads the bytes of a compiler, with its padding and packed', () => {
  const values = '7, 100000, 1, 5, -3, 1, -2, 3, -4, 1.5'
  expect(valuesOf(HEADER, '07000000a08601002900fd0f0100feff0300fcff0000c03f00000000')).toBe(values)
  const packed = '07a086010069ff030100feff0300fcff0000c03f00'
  expect(valuesOf(HEADER.replace('struct packet', 'struct __attribute__((packed)) packet'), packed)).toBe(values)
  expect(valuesOf(HEADER.replace('} packet_t', '} __packed packet_t'), packed)).toBe(values)
  expect(valuesOf(`#pragma pack(push, 1)\n${HEADER}\n#pragma pack(pop)`.replaceAll('\n', '\r\n'), packed)).toBe(values)
})

it('says where the padding is, and which sizes it assumed', () => {
  expect(read('struct a { char c; int n; uint64_t t; short s; };').notes).toEqual([
    'int is taken as 4 bytes. On an 8-bit Arduino it has 2.',
    'The compiler puts 3 bytes of padding before n.',
    't has 64 bits, which cannot be read, so it is skipped.',
    'The compiler puts 6 bytes of padding at the end.',
  ])
  expect(read('char c; long n;', { packed: true })).toMatchObject({ bytes: 5, notes: [] })
})

it('takes arrays as samples, channels or 24-bit numbers', () => {
  expect(fieldsOf('int16_t ecg[2], accel[2];')).toEqual([
    { repeat: 2, fields: [{ name: 'ecg', type: 'i16' }] },
    { name: 'accel1', type: 'i16' },
    { name: 'accel2', type: 'i16' },
  ])
  const arrays = { x: 'i24-big', y: 'i24-little' }
  expect(fieldsOf('uint8_t x[3], y[5][3];', { arrays })).toEqual([
    { name: 'x', type: 'i24', byteOrder: 'big' },
    { repeat: 5, fields: [{ name: 'y', type: 'i24' }] },
  ])
})

it.each([
  ['struct a {\n  foo_t x;\n};', 'Line 2: the type foo_t is not known'],
  ['struct a {\n  int x\n  int y;\n};', 'Line 2: expected ; before int'],
  ['struct a { int x[N]; };', 'N is no number'],
  ['struct a { int *x; };', 'pointer'],
  ['struct a { int x[]; };', 'x has no size'],
  ['struct a { uint8_t x : 9; };', 'cannot have 9 bits'],
  ['struct a { union { int x; float y; } u; };', 'u is a union'],
  ['struct a { int x;', 'ends too early'],
  ['struct a {\n#ifdef X\nint x;\n#endif\n};', 'Line 2: what follows depends on an #if'],
  ['#define A A A\nstruct a { int x[A]; };', 'without end'],
  ['struct a { int x[4000][4000]; };', 'at most'],
])('refuses %j', (source, reason) => expect(() => read(source)).toThrow(reason))

it('meets any damage to a header with a reason', () => {
  const random = new Random(3)
  const words = HEADER.split(/\b/)
  const outcomes = Array.from({ length: 500 }, () => {
    try {
      return (
        read(words.map((word) => (random.chance(0.02) ? words[random.below(words.length)] : word)).join('')).bytes > 0
      )
    } catch (error) {
      return error instanceof UserError || error
    }
  })
  expect(new Set(outcomes)).toEqual(new Set([true]))
})

const sync = { const: 'aa 55' }
const check = { check: 'crc16-modbus', from: 0 }
const proposed = board([
  sync,
  { name: 'counter', type: 'u8', counter: true },
  { skip: 1 },
  { name: 'ch1', type: 'i32' },
  check,
]) as never
const [a, b] = ['a', 'b'].map((name) => ({ name, type: 'i16' }))

it('keeps the proposed sync, counter and check, whether or not the struct holds them', () => {
  const fields = [sync, { name: 'seq', type: 'u16', counter: true }, a, b, check]
  const whole = fitStruct(proposed, read('uint16_t magic, seq; int16_t a, b; uint16_t crc;'))
  expect(whole.description.fields).toEqual(fields)
  expect(whole.note).toMatch(/bytes 0 to 9 .* magic, crc\.$/)
  expect(fitStruct(proposed, read('uint16_t seq; int16_t a, b;')).description.fields).toEqual(fields)
  expect(fitStruct(proposed, read('uint8_t f; int16_t a, b;', { packed: true })).description.fields.slice(3)).toEqual([
    a,
    b,
    check,
  ])
})

it('says when the struct does not fit the frames', () => {
  expect(fitStruct(proposed, read('uint8_t a; float b, c;'))).toMatchObject({
    fits: false,
    note: 'The struct has 12 bytes. The frame has 10, of which 5 hold values, so it does not fit.',
  })
})
