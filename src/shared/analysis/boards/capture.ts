/** A stretch of what a board sent, as its link delivered it. */
export interface Capture {
  readonly bytes: Uint8Array
  /** Where each delivery ends in `bytes`, and when it came. A plain file has one, with the time NaN. */
  readonly ends: Float64Array
  readonly times: Float64Array
  /** Each delivery is a whole notification or datagram. */
  readonly keepsPackets: boolean
}

export const deliveriesOf = ({ bytes, ends }: Capture): Uint8Array[] =>
  Array.from(ends, (end, index) => bytes.subarray(ends[index - 1] ?? 0, end))

/** The first or the last `limit` bytes, or a few fewer where that keeps packets whole. */
export function partOf(capture: Capture, side: 'first' | 'last', limit: number): Capture {
  const { bytes, ends, times, keepsPackets } = capture
  if (bytes.length <= limit) return capture
  const wanted = side === 'first' ? limit : bytes.length - limit
  const index = ends.findIndex((end) => end >= wanted)
  const cut = keepsPackets && index < ends.length - 1 ? ends[index] : wanted
  if (side === 'first') {
    const kept = ends.slice(0, index + 1).map((end) => Math.min(end, cut))
    return { bytes: bytes.subarray(0, cut), ends: kept, times: times.subarray(0, index + 1), keepsPackets }
  }
  const from = ends[index] > cut ? index : index + 1
  const kept = ends.slice(from).map((end) => end - cut)
  return { bytes: bytes.subarray(cut), ends: kept, times: times.subarray(from), keepsPackets }
}
