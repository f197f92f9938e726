import type { BoardDescription, Field } from '../../protocols/board/description'
import { bytesOf } from '../../protocols/board/numbers'
import { isPrintedText, toHex } from '../../util/bytes'
import { UserError } from '../../util/errors'
import { formatDuration, formatNumber, plural } from '../../util/format'
import { arrivalRate } from './arrival-rate'
import { type Capture, partOf } from './capture'
import { draftLayout, EMPTY_DESCRIPTION } from './draft-layout'
import {
  commonest,
  constantAt,
  findCheck,
  findCounter,
  findLengthField,
  type FoundCounter,
  type Frames,
  MOST,
  shortest,
} from './frame-parts'
import { ValueGuesser } from './guess-values'
import { areAllAlike, isNotable, isUsualPair, patternOf, type Split, splitFrames, USUAL_CLOSING } from './split-frames'

export interface Proposal {
  readonly description: BoardDescription
  /** What was found and on how many frames, a sentence each. */
  readonly findings: readonly string[]
}

const STUDIED_BYTES = 32_768
const MAX_SYNC_BYTES = 4
const FRAMING_WORDS = { sync: '', cobs: ', in COBS', slip: ', in SLIP', packet: ', one to a packet' }

const orderOf = (little: boolean): 'little' | 'big' => (little ? 'little' : 'big')
const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b))
const constantsOf = (frames: Frames, from: number, count: number): (number | null)[] =>
  Array.from({ length: count }, (_, at) => constantAt(frames, from + at))

/** A sample's high byte may stand still too, and would be a sync that fails later. So this takes few. */
function syncOf({ framing, frames }: Split, limit: number): number[] {
  const constants = constantsOf(frames, 0, Math.min(MAX_SYNC_BYTES + 1, limit))
  const isSure = (byte: number, at: number): boolean =>
    (at === 0 && framing === 'sync') ||
    (at < 2 && isUsualPair(constants)) ||
    (isNotable(byte) && (at === 0 ? framing !== 'packet' : at === 1 ? byte < 0xf0 : constants[at + 1] !== null))
  const sync: number[] = []
  for (const byte of constants.slice(0, MAX_SYNC_BYTES)) {
    if (byte === null || !isSure(byte, sync.length)) break
    sync.push(byte)
  }
  return sync
}

function closingOf({ framing, frames }: Split, known: number | undefined, room: number): number[] {
  const last = constantsOf(frames, -Math.min(4, room), Math.min(4, room))
  const usual = framing === 'sync' ? (USUAL_CLOSING.exec(patternOf(last))?.[0].length ?? 0) / 2 : 0
  // 03 is also the high byte of a 10-bit sample.
  const count = known ?? (usual === 1 && !isNotable(last.at(-1) ?? null) && last.at(-1) !== 0x0a ? 0 : usual)
  return constantsOf(frames, -count, count).filter((byte) => byte !== null)
}

function counterField({ bytes, little, from, width }: FoundCounter): Field {
  const counter = { name: 'counter', counter: true }
  if (bytes === 2) return { ...counter, type: 'u16', byteOrder: orderOf(little) }
  return width === 8 ? { ...counter, type: 'u8' } : { type: 'u8', bits: [{ ...counter, from, width }] }
}

/** The fields after the last known one, in frames whose lengths may differ. `back` bytes close each. */
function bodyFields(frames: Frames, start: number, back: number, guesser: ValueGuesser): Field[] {
  const usual = commonest(frames.map(({ length }) => length))
  const alike = frames.filter(({ length }) => length === usual.value)
  if (usual.count >= MOST * frames.length) {
    const fields = guesser.fields(alike, start, usual.value - back)
    if (usual.count === frames.length) return fields
    const other = { name: 'other', occasional: true, fields: [{ skip: 'rest' as const }] }
    return fields.length > 0 ? [{ choice: [{ name: 'usual', fields }, other] }] : other.fields
  }
  const stride = frames.reduce((step, { length }) => divisor(step, Math.abs(length - usual.value)), 0)
  const first = start + ((usual.value - back - start) % stride)
  const groups = frames.flatMap((frame) =>
    Array.from({ length: (frame.length - back - first) / stride }, (_, at) => frame.subarray(first + at * stride)),
  )
  return [...guesser.fields(frames, start, first), { repeat: 'rest', fields: guesser.fields(groups, 0, stride, false) }]
}

/** Drops the frames whose length only damage explains. */
function withoutTorn({ framing, frames }: Split): Split {
  const usual = commonest(frames.map(({ length }) => length))
  if (usual.count < MOST * frames.length || findLengthField(frames)) return { framing, frames }
  return { framing, frames: frames.filter(({ length }) => length === usual.value) }
}

function describe(split: Split): Proposal | null {
  const { framing, frames } = split
  const least = shortest(frames)
  const most = frames.reduce((longest, { length }) => Math.max(longest, length), 0)
  const length = findLengthField(frames)
  const check = findCheck(frames)
  const closing = closingOf(split, check?.closing, least - 1)
  const back = closing.length + (check?.bytes ?? 0)
  const counter = findCounter(frames, 0, least - back)
  const sync = syncOf(split, Math.min(least - back, length?.offset ?? least, counter?.offset ?? least))
  const shown = [check && check.bytes > 1 && check, counter?.bytes === 2 && counter, length?.type === 'u16' && length]
  const guesser = new ValueGuesser(shown.flatMap((part) => (part ? part.little : [])).at(0))

  const known: { offset: number; bytes: number; field: Field }[] = []
  if (length) {
    const { offset, type, little, overhead } = length
    const plus = overhead - offset - bytesOf(type) - back
    const field = { length: type, ...(type === 'u16' && { byteOrder: orderOf(little) }), ...(plus !== 0 && { plus }) }
    known.push({ offset, bytes: bytesOf(type), field })
  }
  if (counter) known.push({ ...counter, field: counterField(counter) })
  const fields: Field[] = sync.length > 0 ? [{ const: toHex(sync, ' '), name: 'sync' }] : []
  let at = sync.length
  for (const { offset, bytes, field } of known.sort((a, b) => a.offset - b.offset)) {
    if (offset < at) continue
    fields.push(...guesser.fields(frames, at, offset), field)
    at = offset + bytes
  }
  fields.push(...bodyFields(frames, at, back, guesser))
  if (check)
    fields.push({ check: check.name, from: check.from, ...(check.bytes > 1 && { byteOrder: orderOf(check.little) }) })
  if (closing.length > 0) fields.push({ const: toHex(closing, ' '), name: 'end' })
  if (framing === 'packet' && !(check || counter || length || sync.length > 0 || guesser.foundSignal)) return null

  const marks = [
    sync.length > 0 && `, beginning with ${toHex(sync, ' ')}`,
    closing.length > 0 && `, ending with ${toHex(closing, ' ')}`,
  ]
  const findings = [
    `${plural(frames.length, 'frame')} of ${least === most ? '' : `${least} to `}${most} bytes${FRAMING_WORDS[framing]}${marks.filter(Boolean).join('')}.`,
    areAllAlike(frames) && 'All frames are alike. If the board sends a test signal, each may be a period of it.',
    length && `Byte ${length.offset} states the length.`,
    counter
      ? `Byte ${counter.offset} is a counter of ${counter.width} bits: it goes up by one in ${counter.steps} of ${frames.length - 1} steps.`
      : 'No counter was found.',
    check
      ? `A ${check.name} from byte ${check.from} on fits ${check.passed} of ${frames.length} frames.`
      : 'No known check fits.',
    guesser.channels > 0 &&
      `The ${guesser.channels > 1 ? `types of the ${guesser.channels} values are` : "value's type is"} a guess: compare with your firmware.`,
  ]
  return {
    description: { ...EMPTY_DESCRIPTION, framing, byteOrder: orderOf(guesser.little ?? true), fields },
    findings: findings.filter((finding) => typeof finding === 'string'),
  }
}

/** A description that fits unknown bytes. Throws a `UserError` that says why there is none. */
export function proposeDescription(capture: Capture): Proposal {
  const studied = partOf(capture, 'last', STUDIED_BYTES)
  if (isPrintedText(studied.bytes)) throw new UserError('These bytes are text. Read them as "Text lines".')
  const split = splitFrames(studied)
  const proposal = split && describe(withoutTorn(split))
  if (!proposal)
    throw new UserError(
      `No frames were found in ${plural(studied.bytes.length, 'byte')}. It takes about ten frames. On a serial port, check the baud rate.`,
    )
  const { description, findings } = proposal
  const rate = arrivalRate(draftLayout(description), capture)
  if (!rate) return { description, findings: [...findings, 'The arrival times give no rate. Type it.'] }
  const { key, measured, rounded, seconds } = rate
  const pace = `${formatNumber(measured, 4)} ${key === 'frameRate' ? 'frames' : 'samples'}/s came over ${formatDuration(Number(seconds.toPrecision(2)))}, taken as ${rounded}.`
  const { fields, ...head } = description
  return { description: { ...head, [key]: rounded, fields }, findings: [...findings, pace] }
}
