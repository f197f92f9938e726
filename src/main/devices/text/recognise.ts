import { decodeUtf8, textShare } from '@shared/util/bytes'
import { plural } from '@shared/util/format'
import { type Claim, type Heard, shareOf, type Trial } from '../recognition'

const NUMBER = /[-+]?(?:0x[\da-f]+|\b[\da-f]+\b|\d+)(?:\.\d+)?(?:e[-+]?\d+)?/gi
const MIN_TEXT_SHARE = 0.9
// Sketches print a greeting first, and remarks in between.
const MIN_SHARE_OF_ALL = 0.15
const MIN_SHARE_SINCE_FIRST = 0.5
const MAX_WORDS_FOR_A_NUMBER = 5
const SURE_LINES = 3
const SHORTEST_LONE_LINE = 4
const MIN_RUN_ON_VALUES = 20
const MIN_RUN_ON_DIGITS = 0.15

const samplesIn = ({ channels }: Trial): number => channels.reduce((total, { values }) => total + values.length, 0)

/** The line with its numbers blanked. Null for one with none, and for a sentence that happens to hold one. */
function shapeOf(line: string): string | null {
  const shape = line.replace(NUMBER, '#').replace(/\s+/g, ' ').trim()
  const numbers = shape.split('#').length - 1
  const words = shape.match(/\p{L}{2,}/gu)?.length ?? 0
  return /\d/.test(line) && words <= MAX_WORDS_FOR_A_NUMBER * numbers ? shape : null
}

/** Values or frames that follow each other with no line end. */
function runOn({ bytes, decode }: Heard, text: string): Claim[] {
  const share = textShare(bytes)
  if (share < MIN_TEXT_SHARE || text.replace(/\D/g, '').length < MIN_RUN_ON_DIGITS * text.length) return []
  const values = samplesIn(decode())
  return values >= MIN_RUN_ON_VALUES
    ? [{ strength: 'sure', share, evidence: `${plural(values, 'number')} as text` }]
    : []
}

/** Prose holds numbers too. A sketch prints them in lines of the same few shapes. */
export function recogniseLines(heard: Heard): Claim[] {
  const { bytes, decode } = heard
  if (textShare(bytes.subarray(bytes.length >> 1)) < MIN_TEXT_SHARE) return []
  const text = decodeUtf8(bytes)
  const lines = text.split(/[\r\n]+\0*/).slice(0, -1)
  const shapes = lines.filter((line) => line.trim() !== '').map(shapeOf)
  if (shapes.length === 1 && shapes[0] && bytes.length >= SHORTEST_LONE_LINE && textShare(bytes) === 1) {
    const lone = {
      strength: 'enough',
      share: 1,
      evidence: '1 line of numbers',
      doubt: 'One line is little to go by.',
    } as const
    return [...runOn(heard, text), ...(samplesIn(decode()) > 0 ? [lone] : [])].slice(0, 1)
  }
  const counts = new Map<string | null, number>()
  for (const shape of shapes) counts.set(shape, (counts.get(shape) ?? 0) + 1)
  const repeats = (shape: string | null): boolean => shape !== null && (counts.get(shape) ?? 0) > 1
  const rows = shapes.filter(repeats).length
  if (rows === 0) return shapes.length > 1 ? [] : runOn(heard, text)
  const share = shareOf(shapes.slice(shapes.findIndex(repeats)), repeats)
  const isRegular = share >= MIN_SHARE_SINCE_FIRST && rows >= MIN_SHARE_OF_ALL * shapes.length
  if (!isRegular || samplesIn(decode()) < rows / 2) return []
  return [{ strength: rows >= SURE_LINES ? 'sure' : 'enough', share, evidence: `${plural(rows, 'line')} of numbers` }]
}

/** For a device that reads the same lines and gives them a meaning. A label may suggest it, but proves nothing. */
export const recogniseLabels =
  (suits: (label: string) => boolean) =>
  (heard: Heard): Claim[] =>
    recogniseLines(heard).map((claim) => ({
      ...claim,
      secondChoice: heard.decode().channels.some(({ spec }) => suits(spec.name)) ? 'suggested' : 'possible',
    }))
