import { textShare } from '../../util/bytes'

export const UNENDED_TEXT = 'text with no line ends: end each line with println'

const FEWEST_BYTES = 48
const JUDGED_BYTES = 256
const TEXT_SHARE = 0.97
// A wrong baud rate may give letters, but hardly this many digits among them.
const DIGIT_SHARE = 0.1

/** Whether the latest bytes are numbers from a sketch that calls `print` where it should call `println`. */
export function isUnendedText(bytes: Uint8Array): boolean {
  const latest = bytes.subarray(-JUDGED_BYTES)
  if (latest.length < FEWEST_BYTES || latest.includes(10) || latest.includes(13)) return false
  const digits = latest.filter((byte) => byte >= 48 && byte <= 57).length
  return digits >= DIGIT_SHARE * latest.length && new Set(latest).size > 2 && textShare(latest) >= TEXT_SHARE
}
