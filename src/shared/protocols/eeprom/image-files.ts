import { toHex } from '../../util/bytes'

/** A chip's content. A cell with no flags is unseen. */
export interface Image {
  readonly values: Uint8Array
  readonly flags: Uint8Array
}

const ERASED = 0xff
const RECORD_BYTES = 16

export const seenCount = ({ flags }: Image): number => flags.filter(Boolean).length

/** A binary file cannot leave cells out, so unseen ones look erased. */
export const toBinary = ({ values, flags }: Image): Uint8Array =>
  values.map((value, at) => (flags[at] ? value : ERASED))

function record(address: number, type: number, data: Iterable<number> & { length: number }): string {
  const bytes = [data.length, address >> 8, address & 0xff, type, ...data]
  const checksum = -bytes.reduce((sum, byte) => sum + byte, 0) & 0xff
  return `:${toHex([...bytes, checksum]).toUpperCase()}\n`
}

/** Intel HEX with the seen cells only. */
export function toIntelHex({ values, flags }: Image): string {
  let text = ''
  for (let start = 0; start < values.length; start++) {
    if (!flags[start]) continue
    let end = start + 1
    while (end % RECORD_BYTES !== 0 && flags[end]) end++
    text += record(start, 0, values.subarray(start, end))
    start = end - 1
  }
  return text + record(0, 1, [])
}
