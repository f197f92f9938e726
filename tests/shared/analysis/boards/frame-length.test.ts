import { expect, it } from 'vitest'
import { findFrameLength } from '@shared/analysis/boards/frame-length'
import { Random } from '@shared/util/random'

const random = new Random(1)
const byte = () => Math.floor(256 * random.next())
const stream = (frames: number, frame: (count: number) => number[]) =>
  Uint8Array.from(Array.from({ length: frames }, (_, count) => frame(count)).flat())

it.each([2, 5, 17, 33, 244])('finds frames of %i bytes by one sync byte', (length) => {
  const found = findFrameLength(stream(60, () => [0xa0, ...Array.from({ length: length - 1 }, byte)]))
  expect(found).toEqual({ length, share: 1 })
})

it('takes the frame, not the samples in it, and goes on after lost bytes', () => {
  const samples = () => Array.from({ length: 40 }, () => [byte(), 2]).flat()
  const found = findFrameLength(stream(150, (count) => [0xaa, 0x55, ...samples()].slice(count % 40 === 39 ? 3 : 0)))
  expect(found.length).toBe(82)
  expect(found.share).toBeGreaterThan(0.9)
})

it('finds nothing in noise, in silence, or in the few values of a wrong baud rate', () => {
  expect(findFrameLength(stream(16_000, () => [byte()]))).toBeNull()
  expect(findFrameLength(stream(16_000, () => [[0, 0, 0x80, 0xf8][byte() % 4]]))).toBeNull()
  expect(findFrameLength(new Uint8Array(4000).fill(0x55))).toBeNull()
  expect(findFrameLength(new Uint8Array(0))).toBeNull()
})
