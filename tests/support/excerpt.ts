import { readFileSync } from 'node:fs'
import { McapIndexedReader } from '@mcap/core'
import { expect } from 'vitest'

/** Checks that each channel of `copy` is an unbroken run of `whole` that covers [from, to], with little to spare. */
export function expectExcerpt(copy, whole, from: number, to: number, spareSeconds: number) {
  for (const [name, values] of Object.entries<number[]>(whole.values)) {
    const times: number[] = whole.times[name]
    const copied = copy.values[name] ?? []
    const first = times.findIndex((time) => time >= from)
    const last = times.findLastIndex((time) => time <= to)
    if (first < 0 || last < first) continue
    const starts = times.flatMap((time, at) => (at <= first && time >= from - spareSeconds ? at : []))
    const start = starts.findLast(
      (at) => at + copied.length > last && copied.every((value, step) => Object.is(value, values[at + step])),
    )
    expect(start, `where the copy of ${name} starts`).toBeDefined()
    expect(times[start + copied.length - 1], name).toBeLessThanOrEqual(to + spareSeconds)
  }
}

/** Reads every message by the index, with the format's own library, which also checks each chunk's checksum. */
export async function expectIndexed(path: string) {
  const bytes = readFileSync(path)
  const reader = await McapIndexedReader.Initialize({
    readable: {
      size: async () => BigInt(bytes.length),
      read: async (offset, size) => bytes.subarray(Number(offset), Number(offset + size)),
    },
  })
  const messages = []
  for await (const message of reader.readMessages({ validateCrcs: true })) messages.push(message)
  expect(messages.length).toBeGreaterThan(0)
  expect(BigInt(messages.length)).toBe(reader.statistics.messageCount)
}
