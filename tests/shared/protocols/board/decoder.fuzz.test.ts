import fc from 'fast-check'
import { expect, it } from 'vitest'
import { boardTemplates, shippedBoards } from '@main/devices/board/shipped'
import { CHECK_NAMES } from '@shared/protocols/board/checks'
import { DescriptionError } from '@shared/protocols/board/description'
import { encodeFrame } from '@shared/protocols/board/encoder'
import { wireBytes } from '@shared/protocols/board/framing'
import { layoutOf } from '@shared/protocols/board/layout'
import { limitsOf, NUMBER_TYPES } from '@shared/protocols/board/numbers'
import { concatBytes } from '@shared/util/bytes'
import { Random } from '@shared/util/random'
import { board, decodeBoard } from '../../../support/boards'
import { damaged, split, splitSizes } from '../../../support/decode'

const KNOWN = [...shippedBoards.values(), ...boardTemplates.values()]
const order = fc.constantFrom('little', 'big')
const value = fc.record({
  type: fc.constantFrom(...NUMBER_TYPES),
  byteOrder: order,
  repeat: fc.integer({ min: 1, max: 3 }),
})

const descriptions = (checks: string[]) =>
  fc
    .tuple(
      fc.array(value, { minLength: 1, maxLength: 5 }),
      fc.constantFrom(...checks),
      fc.constantFrom('sync', 'cobs', 'slip'),
      order,
    )
    .map(([values, check, framing, byteOrder]) =>
      board(
        [
          { const: 'a5 5a' },
          { name: 'n', type: 'u8', counter: true },
          ...values.map(({ repeat, ...field }, at) => ({ repeat, fields: [{ ...field, name: `v${at}` }] })),
          { check },
        ],
        { framing, byteOrder },
      ),
    )

function stream(description, seed: number, count = 24) {
  const layout = layoutOf(description)
  const random = new Random(seed)
  const sent: Record<string, number[]> = {}
  const kind = layout.kinds.find(({ occasional }) => !occasional) ?? layout.kinds[0]
  const frames = Array.from({ length: count }, (_, index) =>
    encodeFrame(kind, 2, (slot) => {
      if (slot.meaning.counter) return index
      const [low, high] = slot.form === 'float' ? [-1e6, 1e6] : limitsOf(slot)
      const stored = low + random.below(high - low + 1)
      ;(sent[slot.meaning.name] ??= []).push(stored)
      return stored
    }),
  )
  return { sent, bytes: concatBytes(frames.map((frame) => wireBytes(layout, frame))) }
}

it('reads back what any description sends, however it is split', () => {
  fc.assert(
    fc.property(
      descriptions(CHECK_NAMES.filter((name) => name !== 'crc4')),
      fc.nat(),
      splitSizes,
      (description, seed, sizes) => {
        const { sent, bytes } = stream(description, seed)
        expect(decodeBoard(description, split(bytes, sizes))).toMatchObject({ values: sent, events: [] })
      },
    ),
  )
})

it('after any damage gives only values that were sent, each at its place, and finds the next frames', () => {
  const cases = fc.tuple(descriptions(['crc32']), fc.nat()).chain(([description, seed]) => {
    const { sent, bytes } = stream(description, seed)
    const [head, tail] = [bytes.subarray(0, bytes.length / 3), bytes.subarray(bytes.length / 2)]
    const middle = bytes.subarray(head.length, bytes.length - tail.length)
    return damaged(middle).map((hurt) => ({ description, sent, bytes: concatBytes([head, hurt, tail]) }))
  })
  fc.assert(
    fc.property(cases, ({ description, sent, bytes }) => {
      const { v0 } = decodeBoard(description, [bytes]).values
      expect(v0.map((found, at) => (Number.isNaN(found) ? sent.v0[at] : found))).toEqual(sent.v0)
      expect(v0.slice(-8)).toEqual(sent.v0.slice(-8))
    }),
  )
})

it('decodes damaged streams of the shipped boards alike in any split, and never fails', () => {
  const cases = fc
    .constantFrom(...KNOWN)
    .chain((description) => fc.tuple(fc.constant(description), damaged(stream(description, 1).bytes)))
  fc.assert(
    fc.property(cases, splitSizes, ([description, bytes], sizes) => {
      const [whole, pieces] = [[bytes], split(bytes, sizes)].map((input) => decodeBoard(description, input))
      expect([pieces.values, pieces.problems]).toEqual([whole.values, whole.problems])
      expect(whole.problems.join()).not.toMatch(/decoder failed/)
    }),
  )
})

function places(node, found: [object, string][] = []) {
  if (typeof node === 'object' && node !== null)
    for (const key of Object.keys(node)) places(node[key], (found.push([node, key]), found))
  return found
}

it('refuses a changed description by its field, or runs it', () => {
  const keys = ['const', 'skip', 'repeat', 'check', 'length', 'bits', 'choice', 'counter', 'time', 'from', 'framing']
  const words = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.nat(40),
    fc.constantFrom('rest', 'u8', 'f32', 'ms', 'cobs', 'crc4', true),
  )
  const change = fc.tuple(fc.nat(), fc.option(fc.constantFrom(...keys)), fc.option(words), fc.option(fc.nat()))
  fc.assert(
    fc.property(fc.constantFrom(...KNOWN), fc.array(change, { minLength: 1, maxLength: 2 }), (original, changes) => {
      const description = structuredClone(original)
      for (const [place, key, word, other] of changes) {
        const all = places(description)
        const [node, own] = all[place % all.length]
        const [from, name] = all[(other ?? 0) % all.length]
        node[Array.isArray(node) ? own : (key ?? own)] = word ?? structuredClone(from[name])
      }
      try {
        layoutOf(description)
      } catch (error) {
        return error instanceof DescriptionError && error.path !== ''
      }
      const { problems } = decodeBoard(description, [stream(original, 1).bytes, stream(description, 2).bytes])
      expect(problems.join()).not.toMatch(/decoder failed/)
    }),
  )
})
