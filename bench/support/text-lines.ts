import { Random } from '@shared/util/random'

/** Lines of eight readings, as a sketch prints a mix of converter counts and scaled values. */
export function eightChannelLines(count: number): Buffer {
  const random = new Random(1)
  const cell = (_: unknown, column: number) => (column < 6 ? random.below(4096) : (random.gaussian() * 20).toFixed(2))
  const block = Buffer.from(
    Array.from({ length: 10_000 }, () => `${Array.from({ length: 8 }, cell).join()}\r\n`).join(''),
  )
  return Buffer.concat(Array(count / 10_000).fill(block))
}
