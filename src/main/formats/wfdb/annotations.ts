import { encodeUtf8 } from '@shared/util/bytes'
import { decodeText } from '../../system/text-encoding'

export interface Annotation {
  /** In frames, or in ticks of the file's own `resolution`. */
  readonly sample: number
  readonly code: number
  readonly signal: number
  readonly text: string
}

export interface AnnotationFile {
  readonly annotations: readonly Annotation[]
  /** Ticks a second, where the file states its own. */
  readonly resolution: number | null
  /** False if the end mark is missing. */
  readonly complete: boolean
}

export const Code = { beat: 1, note: 22, flutterStart: 32, flutterEnd: 33 } as const
const [SKIP, NUMBER, SUBTYPE, SIGNAL, TEXT] = [59, 60, 61, 62, 63]
const MAX_STEP = 0x3ff
const MAX_SKIP = 2 ** 31 - 1
const MAX_TEXT_BYTES = 255
const BEAT_CODES = new Set([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 25, 30, 34, 35, 38, 41])
/** The usual symbol of each code, at that position. */
const SYMBOLS = ' NLRaVFJASEj/Q~ | sT*D"=pB^t+u?![]en@xf()r'
const RESOLUTION_NOTE = '## time resolution: '

export const isBeat = (code: number): boolean => BEAT_CODES.has(code)
export const symbolOf = (code: number): string => SYMBOLS[code]?.trim() || `[${code}]`
export const codeOfSymbol = (symbol: string): number | null =>
  symbol.length === 1 && SYMBOLS.indexOf(symbol) > 0 ? SYMBOLS.indexOf(symbol) : null

/** Notes at sample 0 that describe the file rather than the signal. */
const isDefinition = ({ sample, code, text }: Annotation): boolean =>
  sample === 0 && code === Code.note && text.startsWith('## ')

export function parseAnnotations(bytes: Uint8Array): AnnotationFile {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const all: { -readonly [Key in keyof Annotation]: Annotation[Key] }[] = []
  let [sample, signal, complete] = [0, 0, false]
  for (let at = 0; at + 2 <= bytes.length && !complete;) {
    const word = view.getUint16(at, true)
    const [code, low, last] = [word >> 10, word & MAX_STEP, all.at(-1)]
    at += 2
    if (word === 0) {
      complete = true
    } else if (code === SKIP) {
      if (at + 4 <= bytes.length) sample += (view.getInt16(at, true) << 16) | view.getUint16(at + 2, true)
      at += 4
    } else if (code === TEXT) {
      if (last) last.text = decodeText(bytes.subarray(at, at + low).filter(Boolean))
      at += low + (low & 1)
    } else if (code === SIGNAL) {
      signal = low
      if (last) last.signal = signal
    } else if (code !== NUMBER && code !== SUBTYPE) {
      all.push({ sample: (sample += low), code, signal, text: '' })
    }
  }
  const stated = all.find((annotation) => isDefinition(annotation) && annotation.text.startsWith(RESOLUTION_NOTE))
  const resolution = Number(stated?.text.slice(RESOLUTION_NOTE.length))
  return {
    annotations: all.filter((annotation) => annotation.code !== 0 && !isDefinition(annotation)),
    resolution: resolution >= 1e-9 && resolution <= 1e9 ? resolution : null,
    complete,
  }
}

function textBytes(text: string): Uint8Array {
  const bytes = encodeUtf8(text)
  let length = Math.min(bytes.length, MAX_TEXT_BYTES)
  while (length < bytes.length && (bytes[length] & 0xc0) === 0x80) length--
  return bytes.subarray(0, length)
}

/** `annotations` must be in order of time. */
export function encodeAnnotations(annotations: readonly Annotation[], resolution: number): Uint8Array {
  const bytes: number[] = []
  const word = (value: number): unknown => bytes.push(value & 0xff, (value >> 8) & 0xff)
  const definition = { sample: 0, code: Code.note, signal: 0, text: `${RESOLUTION_NOTE}${resolution}` }
  let previous: Annotation = definition
  for (const annotation of [definition, ...annotations]) {
    let step = annotation.sample - previous.sample
    while (step > MAX_STEP) {
      const skip = Math.min(step, MAX_SKIP)
      for (const value of [SKIP << 10, skip >> 16, skip]) word(value)
      step -= skip
    }
    word((annotation.code << 10) | step)
    if (annotation.signal !== previous.signal) word((SIGNAL << 10) | annotation.signal)
    const text = textBytes(annotation.text)
    if (text.length > 0) {
      word((TEXT << 10) | text.length)
      bytes.push(...text, ...(text.length % 2 ? [0] : []))
    }
    previous = annotation
  }
  word(0)
  return Uint8Array.from(bytes)
}
