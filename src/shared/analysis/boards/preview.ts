import type { ChannelSpec } from '../../model/channel'
import type { EventPart } from '../../model/event'
import { valueOf } from '../../protocols/board/channel-feed'
import { BoardDecoder } from '../../protocols/board/decoder'
import type { FieldSpan } from '../../protocols/board/frame-layout'
import { createFramer } from '../../protocols/board/framing'
import { type BoardLayout, type FrameKind, repeatsIn } from '../../protocols/board/layout'
import { explainMismatch, matchFrame, Mismatch, NO_FRAME_START, statedLength } from '../../protocols/board/match'
import { placeOf } from '../../protocols/board/numbers'
import { STUFFINGS } from '../../protocols/board/stuffing'
import type { ChannelWriter } from '../../protocols/decoder'
import { concatBytes, toHex } from '../../util/bytes'
import { formatNumber, withUnit } from '../../util/format'
import { type Capture, deliveriesOf } from './capture'

/** A line of the hex view: a frame, a frame whose check fails, or bytes that are in none. */
export interface HexRow {
  readonly bytes: Uint8Array
  readonly kind: FrameKind | null
  /** Why the decoder takes no values from it. */
  readonly fault: string | null
}

const ROW_BYTES = 16

export function plainRows(bytes: Uint8Array, fault: string | null, width = ROW_BYTES): HexRow[] {
  return Array.from({ length: Math.ceil(bytes.length / width) }, (_, row) => ({
    bytes: bytes.subarray(row * width, (row + 1) * width),
    kind: null,
    fault,
  }))
}

/** Among skipped bytes, those that are frames but for their check get rows of their own. */
function skippedRows({ kinds, framing }: BoardLayout, skipped: Uint8Array, cause: string, isStream: boolean): HexRow[] {
  const failedAt = (bytes: Uint8Array, at: number): HexRow | null => {
    const kind = kinds.find((one) => matchFrame(one, bytes, at, bytes.length) === Mismatch.check)
    if (!kind || (isStream && kind.constants.length === 0)) return null
    const end = at + statedLength(kind, bytes, at, bytes.length)
    return { bytes: bytes.subarray(at, end), kind, fault: explainMismatch([kind], bytes, at, end) }
  }
  if (!isStream) {
    const frame =
      framing === 'cobs' || framing === 'slip' ? STUFFINGS[framing].decode(skipped.subarray(0, -1)) : skipped
    const failed = typeof frame === 'string' ? null : failedAt(frame, 0)
    return [failed?.bytes.length === frame.length ? failed : { bytes: skipped, kind: null, fault: cause }]
  }
  const rows: HexRow[] = []
  let done = 0
  const skipTo = (end: number): unknown =>
    rows.push(...plainRows(skipped.subarray(done, end), done === 0 ? cause : NO_FRAME_START))
  for (let at = 0; at < skipped.length; at++) {
    const failed = failedAt(skipped, at)
    if (!failed) continue
    skipTo(at)
    rows.push(failed)
    done = at + failed.bytes.length
    at = done - 1
  }
  skipTo(skipped.length)
  return rows
}

/** The frames that the decoder would find, and what it would skip. An unfinished last frame is left out. */
export function hexRows(layout: BoardLayout, capture: Capture): HexRow[] {
  const isStream = layout.framing === 'sync' || (layout.framing === 'packet' && !capture.keepsPackets)
  const rows: HexRow[] = []
  const skipped: { pieces: Uint8Array[]; cause: string } = { pieces: [], cause: '' }
  const endSkip = (): void => {
    if (skipped.pieces.length === 0) return
    for (const row of skippedRows(layout, concatBytes(skipped.pieces.splice(0)), skipped.cause, isStream))
      rows.push(row)
  }
  let hasEnded = false
  const framer = createFramer(
    layout,
    {
      frame(bytes, start, length, kind) {
        endSkip()
        rows.push({ bytes: bytes.subarray(start, start + length), kind, fault: null })
      },
      skipped(bytes, _, cause) {
        if (hasEnded && cause.includes('unfinished')) return
        if (skipped.pieces.push(bytes) === 1) skipped.cause = cause
        if (!isStream) endSkip()
      },
    },
    capture.keepsPackets,
  )
  for (const bytes of deliveriesOf(capture)) framer.push(bytes)
  hasEnded = true
  framer.flush()
  endSkip()
  return rows
}

/** For bytes that were cut out of a longer stream: the end of the frame that the cut went through is no fault. */
export function withoutTornStart(rows: HexRow[]): HexRow[] {
  const first = rows.findIndex(({ kind }) => kind)
  const torn = rows.slice(0, first).reduce((sum, { bytes }) => sum + bytes.length, 0)
  return first > 0 && torn <= rows[first].bytes.length ? rows.slice(first) : rows
}

export interface FramePart extends EventPart {
  readonly use: FieldSpan['use']
  readonly path: string
}

/** A frame's fields in the order of their bytes, with their values. */
export function partsOf(kind: FrameKind, frame: Uint8Array): FramePart[] {
  const slots = [kind.counter, kind.time, ...kind.values].filter((slot) => slot !== null)
  const parts = kind.spans.flatMap(({ use, label, path, offset, bytes, inRest }) => {
    const own = slots.filter((slot) => slot.runs[0].offset === offset && slot.path.startsWith(path))
    return Array.from({ length: inRest ? repeatsIn(kind, frame.length) : 1 }, (_, repeat) => {
      const shift = repeat * kind.stride
      const start = placeOf(offset, shift, frame.length)
      const values = own.map((slot) => {
        const value = valueOf(slot, frame, shift, frame.length)
        return slot.meaning.unit ? withUnit(value, slot.meaning.unit) : formatNumber(value)
      })
      const value = values.join(', ') || toHex(frame.subarray(start, start + bytes), ' ')
      return { use, label, path, start, end: start + bytes, value }
    })
  })
  return parts.sort((a, b) => a.start - b.start)
}

export interface PreviewChannel {
  readonly spec: ChannelSpec
  /** A NaN value is a gap. */
  readonly points: [time: number, value: number][]
}

function pointWriter(points: PreviewChannel['points']): ChannelWriter {
  let [next, period] = [0, 1]
  const push = (value: number): void => {
    points.push([next, value])
    next += period
  }
  const pause = (): void => void (points.length > 0 && points.push([points[points.length - 1][0], NaN]))
  return {
    begin(time, sampleRate) {
      pause()
      ;[next, period] = [time, 1 / sampleRate]
    },
    push,
    append: (values) => values.forEach(push),
    skip(count) {
      pause()
      next += count * period
    },
    appendTimed: (times, values) => times.forEach((time, at) => points.push([time, values[at]])),
    pause,
    distrust() {},
  }
}

/** What the real decoder makes of the bytes. With no rate and no times, a sample counts as a second. */
export function previewChannels(
  layout: BoardLayout,
  capture: Capture,
): { channels: PreviewChannel[]; warnings: string[]; isTimed: boolean } {
  const channels: PreviewChannel[] = []
  const warnings = new Set<string>()
  const lacksRate = layout.tickRate === null && layout.channels.some(({ step }) => step !== null)
  const decoder = new BoardDecoder(
    lacksRate ? { ...layout, tickRate: 1 } : layout,
    {
      channel: (spec) => pointWriter(channels[channels.push({ spec, points: [] }) - 1].points),
      event() {},
      problem() {},
      state() {},
      warn: (message) => void (lacksRate || warnings.add(message)),
    },
    { keepsPackets: capture.keepsPackets },
  )
  deliveriesOf(capture).forEach((bytes, index) =>
    decoder.push({ bytes, time: lacksRate ? NaN : capture.times[index], direction: 'rx', port: '' }),
  )
  decoder.finish()
  return { channels, warnings: [...warnings], isTimed: !lacksRate && !channels.some(({ spec }) => spec.untimed) }
}
