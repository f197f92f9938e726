/** The first index in [0, count) where `reached` holds, or `count`. It must hold from there on. */
export function firstIndexWhere(count: number, reached: (index: number) => boolean): number {
  let low = 0
  let high = count
  while (low < high) {
    const middle = Math.floor((low + high) / 2)
    if (reached(middle)) high = middle
    else low = middle + 1
  }
  return low
}
