import { findFrameLength } from '@shared/analysis/boards/frame-length'
import type { BytesPreview, Detection, DeviceMatch } from '@shared/api/detect'
import { isUnendedText, UNENDED_TEXT } from '@shared/protocols/text/unended-text'
import { decodeUtf8, encodeUtf8, printable, textShare, toHex } from '@shared/util/bytes'
import { plural } from '@shared/util/format'
import { deviceById } from '../../devices/registry'
import type { Ranking } from './identify'
import { runTrial } from './trial'

const TRACED_CHANNELS = 3
const TRACE_POINTS = 400
const SHOWN_LINES = 3
const LINE_CHARACTERS = 80
const ROW_BYTES = 16
const READABLE_SHARE = 0.97
const READABLE_BYTES = 256

export const inWords = (items: readonly string[], type: 'conjunction' | 'disjunction' = 'conjunction'): string =>
  new Intl.ListFormat('en-GB', { type }).format(items)

/** Whether the latest bytes are text. A wrong baud rate may give letters, but hardly line ends as well. */
export function isReadable(bytes: Uint8Array): boolean {
  const latest = bytes.subarray(-READABLE_BYTES)
  return isUnendedText(bytes) || (textShare(latest) >= READABLE_SHARE && /[ -~]{2}[\r\n]/.test(decodeUtf8(latest)))
}

/** The length of frames that no device knows, and the share of the bytes that keeps it. */
export function unknownFrames(bytes: Uint8Array): { length: number; share: number } | null {
  const found = isReadable(bytes) || new Set(bytes).size < 4 ? null : findFrameLength(bytes)
  return found && found.share >= 0.8 ? found : null
}

function linesOf(bytes: Uint8Array, rowBytes = ROW_BYTES): string[] {
  if (isUnendedText(bytes)) return [printable(bytes.subarray(-LINE_CHARACTERS))]
  if (isReadable(bytes)) {
    const lines = decodeUtf8(bytes)
      .split(/[\r\n]+/)
      .slice(0, -1)
      .filter(Boolean)
    return lines.slice(-SHOWN_LINES).map((line) => printable(encodeUtf8(line)).slice(0, LINE_CHARACTERS))
  }
  const last = bytes.subarray(-SHOWN_LINES * rowBytes)
  return Array.from({ length: Math.ceil(last.length / rowBytes) }, (_, row) =>
    toHex(last.subarray(row * rowBytes, (row + 1) * rowBytes), ' ').slice(0, LINE_CHARACTERS),
  )
}

function previewOf({ device, settings }: DeviceMatch, bytes: Uint8Array): BytesPreview {
  const channels = runTrial(deviceById(device), settings, bytes)
    .channels.filter(({ values }) => values.length > 0)
    .map(({ spec: { name, unit }, values }, at) => ({
      name,
      unit,
      values: at < TRACED_CHANNELS ? values.slice(-TRACE_POINTS) : [],
    }))
  return { channels, lines: linesOf(bytes) }
}

const matchOf = ({ device, name, title, settings }: DeviceMatch): DeviceMatch => ({ device, name, title, settings })
const titlesOf = (matches: readonly DeviceMatch[]): string[] => matches.map(({ title }) => `“${title}”`)

export const nothingFound = (outcome: Detection['outcome'], reason: string): Detection => ({
  outcome,
  match: null,
  certain: false,
  alternatives: [],
  readBy: [],
  baudRate: null,
  anyBaudRate: false,
  frameLength: null,
  reason,
  preview: { channels: [], lines: [] },
})

/** Says what some bytes are. `where` is put after them in the first sentence, such as " at 9600 baud". */
export function report({ bytes, best, rivals, all }: Ranking, where = ''): Detection {
  if (best) {
    const suggested = all.filter(({ secondChoice }) => secondChoice === 'suggested')
    const sentences = [
      `${best.evidence}${where}.`,
      best.doubt,
      rivals.length > 0 && `They fit ${inWords(titlesOf(rivals))} too.`,
      suggested.length > 0 && `The labels also suit ${inWords(titlesOf(suggested))}.`,
    ]
    return {
      ...nothingFound('found', sentences.filter(Boolean).join(' ')),
      match: matchOf(best),
      certain: !best.doubt && rivals.length === 0,
      alternatives: [...rivals, ...suggested].map(matchOf),
      readBy: all.filter(({ strength }) => strength !== 'hint').map(({ name }) => name),
      preview: previewOf(best, bytes),
    }
  }
  if (isUnendedText(bytes)) {
    const reason = `The bytes${where} are ${UNENDED_TEXT}.`
    return { ...nothingFound('words', reason), preview: { channels: [], lines: linesOf(bytes) } }
  }
  const frameLength = unknownFrames(bytes)?.length ?? null
  const hinted = titlesOf(all.filter(({ secondChoice }) => !secondChoice))
  const [outcome, reason] = frameLength
    ? (['frames', `Frames of ${frameLength} bytes repeat regularly${where}, but they fit no device.`] as const)
    : isReadable(bytes)
      ? (['words', `There is readable text${where}, but no lines of numbers.`] as const)
      : (['unknown', `No device fits the ${plural(bytes.length, 'byte')} that were tried${where}.`] as const)
  const hint =
    hinted.length > 0 ? ` They resemble ${inWords(hinted, 'disjunction')}, but too little bears that out.` : ''
  return {
    ...nothingFound(outcome, reason + hint),
    frameLength,
    preview: { channels: [], lines: linesOf(bytes, frameLength ?? undefined) },
  }
}
