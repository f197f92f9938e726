/** The least height of a lane that was never resized. More of them than fit scroll. */
const LEAST_SHARE_PIXELS = 36

export interface HeightWish {
  readonly share: number
  readonly least: number
}

/** Shares out the room. `unit` is the pixels that a share of 1 comes to. */
export function shareHeights(wishes: readonly HeightWish[], room: number): { heights: number[]; unit: number } {
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0)
  let unit = Infinity
  // Each lane that needs more than its share leaves less for the others.
  for (let round = 0; round <= wishes.length; round++) {
    const isHeld = ({ share, least }: HeightWish): boolean => share * unit < least
    const left = room - sum(wishes.filter(isHeld).map(({ least }) => least))
    const shares = sum(wishes.filter((wish) => !isHeld(wish)).map(({ share }) => share))
    const next = Math.max(LEAST_SHARE_PIXELS, shares > 0 ? left / shares : 0)
    if (next >= unit) break
    unit = next
  }
  return { unit, heights: wishes.map(({ share, least }) => Math.max(least, share * unit)) }
}
