import type { EventBlock } from '../../../recording/store/event-block'

export const BLOCK_ROWS = 8192

/**
 * Sets `hits[n]` if the block's row `rows[n]` matches, and clears none. Each takes many rows at once, since one small loop
 * is compiled sooner, and runs faster, than a chain of calls for each row.
 */
export type Sieve = (block: EventBlock, rows: Int32Array, hits: Uint8Array) => void

/** The answer for a whole kind of rows, or a way to find it for each. */
export type Test = boolean | Sieve

export const eachRow =
  (matches: (block: EventBlock, row: number) => boolean): Sieve =>
  (block, rows, hits) => {
    for (let n = 0; n < rows.length; n++) if (hits[n] === 0 && matches(block, rows[n])) hits[n] = 1
  }

export function anyOf(tests: readonly Test[]): Test {
  if (tests.includes(true)) return true
  const open = tests.filter((test) => typeof test !== 'boolean')
  if (open.length < 2) return open.at(0) ?? false
  return (block, rows, hits) => open.forEach((sieve) => sieve(block, rows, hits))
}

/** One word of a filter, where it has to be tried on each row. */
export interface Check {
  readonly sieve: Sieve
  readonly negated: boolean
}

const hits = new Uint8Array(BLOCK_ROWS)

function keepWhere(rows: Int32Array, wanted: number): Int32Array {
  let kept = 0
  for (let n = 0; n < rows.length; n++) if (hits[n] === wanted) rows[kept++] = rows[n]
  return rows.subarray(0, kept)
}

/** The rows that pass every check, moved to the front of `rows`. */
export function passing(checks: readonly Check[], block: EventBlock, rows: Int32Array): Int32Array {
  for (const { sieve, negated } of checks) {
    if (rows.length === 0) break
    sieve(block, rows, hits.fill(0, 0, rows.length))
    rows = keepWhere(rows, negated ? 0 : 1)
  }
  return rows
}
