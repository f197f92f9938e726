export interface Crest {
  readonly index: number
  /** The rise to it from the trough before. */
  readonly depth: number
}

/** The crests that the signal rises to and falls from by at least `least`. */
export function findCrests(values: Float64Array, least: number): Crest[] {
  const crests: Crest[] = []
  let rising = false
  let trough = values[0]
  let top = 0
  for (let at = 1; at < values.length; at++) {
    if (!rising) {
      trough = Math.min(trough, values[at])
      rising = values[at] - trough > least
      top = at
    } else if (values[at] > values[top]) {
      top = at
    } else if (values[top] - values[at] > least) {
      crests.push({ index: top, depth: values[top] - trough })
      rising = false
      trough = values[at]
    }
  }
  return crests
}
