export const bell = (distance: number, width: number): number => Math.exp(-0.5 * (distance / width) ** 2)

/** Centred, over a window that shrinks at the ends so that a ramp stays straight. */
export function movingAverage(values: Float64Array, width: number): Float64Array {
  const sums = new Float64Array(values.length + 1)
  values.forEach((value, at) => (sums[at + 1] = sums[at] + value))
  return values.map((_, at) => {
    const reach = Math.min(Math.floor(width / 2), at, values.length - 1 - at)
    return (sums[at + reach + 1] - sums[at - reach]) / (2 * reach + 1)
  })
}

/** The `count` items around `at`, moved inwards at the ends. */
export function around<Item>(items: readonly Item[], at: number, count: number): Item[] {
  const from = Math.max(0, Math.min(at - (count >> 1), items.length - count))
  return items.slice(from, from + count)
}
