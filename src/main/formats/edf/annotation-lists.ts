import { encodeUtf8 } from '@shared/util/bytes'
import { decodeText } from '../../system/text-encoding'

/** EDF+'s time-stamped annotation list. In the first of each record, the first text is empty and tells its start. */
export interface AnnotationList {
  readonly onset: number
  readonly duration?: number
  readonly texts: readonly string[]
}

const [TEXT_END, DURATION_START] = ['\x14', '\x15']
const MAX_TEXT_CHARACTERS = 500

/** Null stands for a list that cannot be read. */
export function parseLists(bytes: Uint8Array): (AnnotationList | null)[] {
  const lists: (AnnotationList | null)[] = []
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === 0) continue
    const end = bytes.indexOf(0, at) < 0 ? bytes.length : bytes.indexOf(0, at)
    const [timing, ...texts] = decodeText(bytes.subarray(at, end)).split(TEXT_END)
    const [onset, duration = ''] = timing.split(DURATION_START)
    const valid = /^[-+]\d{1,12}(\.\d*)?$/.test(onset) && /^\d{0,12}(\.\d+)?$/.test(duration) && texts.length > 0
    lists.push(valid ? { onset: Number(onset), duration: Number(duration) || undefined, texts } : null)
    at = end
  }
  return lists
}

// To 100 ns, the finest that other readers keep.
const decimal = (seconds: number): string =>
  Math.abs(seconds)
    .toFixed(7)
    .replace(/\.?0+$/, '')

export function encodeList({ onset, duration, texts }: AnnotationList): Uint8Array {
  const timing = `${onset < -5e-8 ? '-' : '+'}${decimal(onset)}${duration ? DURATION_START + decimal(duration) : ''}`
  const plain = texts.map((text) => text.slice(0, MAX_TEXT_CHARACTERS).replace(/\p{Cc}/gu, ' '))
  return encodeUtf8(`${[timing, ...plain].join(TEXT_END)}${TEXT_END}\0`)
}
