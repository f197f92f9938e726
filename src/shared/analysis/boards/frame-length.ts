const MAX_BYTES = 16_384
const MAX_LENGTH = 600
const MIN_REPEATS = 6
const MIN_SHARE = 0.3
// How often chance may fake a constant byte at one place.
const CHANCE = 1e-4
// A sample's high byte repeats too, but only until its frame ends. Repeats over fewer bytes than this weigh less.
const FULL_SPAN = 1024
// So does a value that a frame holds more often than this.
const SYNC_REPEATS = 2
// Up to this period, 00 and ff are the high bytes of small samples.
const SAMPLE_BYTES = 4
// A multiple of the length steps over damage, so it may score somewhat higher.
const NEAR_BEST = 0.6

/** Equal bytes, one period apart, from `start` up to `end`. `weight` (0 to 1) is how much they look like a sync. */
interface Run {
  readonly start: number
  readonly end: number
  readonly weight: number
}

function logSharesOf(bytes: Uint8Array): Float64Array {
  const counts = new Float64Array(256)
  for (const byte of bytes) counts[byte]++
  return counts.map((count) => Math.log(count / bytes.length))
}

/** The best comes last. */
export function constantRuns(bytes: Uint8Array, length: number, logShares = logSharesOf(bytes)): Run[] {
  const fullSpan = Math.min(FULL_SPAN, bytes.length / 2)
  const logChance = Math.log(CHANCE / length)
  const runs: Run[] = []
  for (let column = 0; column < length; column++) {
    for (let start = column, end = column + length; start < bytes.length; start = end, end += length) {
      const value = bytes[start]
      while (end < bytes.length && bytes[end] === value) end += length
      if (end - start < MIN_REPEATS * length || ((end - start) / length - 1) * logShares[value] > logChance) continue
      if (length <= SAMPLE_BYTES && (value === 0 || value === 0xff)) continue
      const perFrame = length * (Math.exp(logShares[value]) - 1 / 256)
      runs.push({ start, end, weight: Math.min(1, (end - start) / fullSpan) / Math.max(1, perFrame / SYNC_REPEATS) })
    }
  }
  return runs.sort((a, b) => a.weight - b.weight || a.end - a.start - (b.end - b.start))
}

/**
 * The period at which some byte stays the same, as a frame's sync does, and the share of the bytes that keeps it.
 * Null for noise, and for frames whose length varies. It looks at the last 16 kB, for frames of up to 600 bytes.
 */
export function findFrameLength(all: Uint8Array): { length: number; share: number } | null {
  const bytes = all.subarray(-MAX_BYTES)
  const logShares = logSharesOf(bytes)
  const periods: { length: number; share: number; score: number }[] = []
  for (let length = 2; length <= Math.min(MAX_LENGTH, bytes.length / MIN_REPEATS); length++) {
    const runs = constantRuns(bytes, length, logShares)
    if (runs.length === 0) continue
    const weights = new Float32Array(bytes.length)
    for (const { start, end, weight } of runs) weights.fill(weight, start, end)
    let [covered, score] = [0, 0]
    for (const weight of weights) {
      if (weight > 0) covered++
      score += weight / bytes.length
    }
    if (covered >= MIN_SHARE * bytes.length) periods.push({ length, share: covered / bytes.length, score })
    // No longer period can beat this one.
    if (score >= NEAR_BEST) break
  }
  const best = Math.max(...periods.map(({ score }) => score))
  const found = periods.find(({ score }) => score >= NEAR_BEST * best)
  return found ? { length: found.length, share: found.share } : null
}
