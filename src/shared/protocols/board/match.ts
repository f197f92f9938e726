import { toHex } from '../../util/bytes'
import { plural } from '../../util/format'
import { CHECKS } from './checks'
import { BOARD_LIMITS } from './description'
import type { FrameLayout } from './frame-layout'
import type { FrameKind } from './layout'
import { placeOf, readNumber } from './numbers'

/** Why bytes are no frame. The lower it is, the further they got. */
export const Mismatch = { unfinished: 0, start: -1, length: -2, end: -3, check: -4 } as const

export const NO_FRAME_START = 'No frame begins there.'

/** The check that a whole frame should hold. */
export function dueCheck(
  check: NonNullable<FrameLayout['check']>,
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  return CHECKS[check.name].compute(bytes, start + check.from, check.to > 0 ? start + check.to : end + check.to)
}

/** The frame's length by its own account, or a `Mismatch`. With no length field, a "rest" reaches to `limit`. */
export function statedLength(kind: FrameLayout, bytes: Uint8Array, start: number, limit: number): number {
  const { fixedBytes, stride, length } = kind
  let total = stride === 0 ? fixedBytes : limit - start
  if (length) {
    const { offset, bytes: size } = length.stored.runs[0]
    if (start + offset + size > limit) return Mismatch.unfinished
    const stated = readNumber(length.stored, bytes, start, limit)
    if (stated > length.max) return Mismatch.length
    total = stated + length.overhead
  }
  const fits = stride === 0 ? total === fixedBytes : total >= fixedBytes && (total - fixedBytes) % stride === 0
  return fits && total > 0 && total <= BOARD_LIMITS.frameBytes ? total : Mismatch.length
}

/** The length of the frame of this kind at `start`, or a `Mismatch`. Bytes from `limit` on have not come yet. */
export function matchFrame(kind: FrameLayout, bytes: Uint8Array, start: number, limit: number): number {
  const { constants, check } = kind
  let index = 0
  for (; index < constants.length; index++) {
    const { offset, mask, value } = constants[index]
    if (offset < 0) break
    if (start + offset >= limit) return Mismatch.unfinished
    if ((bytes[start + offset] & mask) !== value) return index === 0 ? Mismatch.start : Mismatch.end
  }
  const length = kind.length === null && kind.stride === 0 ? kind.fixedBytes : statedLength(kind, bytes, start, limit)
  if (length <= 0) return length
  const end = start + length
  if (end > limit) return Mismatch.unfinished
  for (; index < constants.length; index++) {
    const { offset, mask, value } = constants[index]
    if ((bytes[end + offset] & mask) !== value) return Mismatch.end
  }
  if (check && readNumber(check.stored, bytes, start, end) !== dueCheck(check, bytes, start, end)) return Mismatch.check
  return length
}

/** Why the bytes at `start` are no frame, told for the kind that comes nearest. */
export function explainMismatch(kinds: readonly FrameKind[], bytes: Uint8Array, start: number, limit: number): string {
  const results = kinds.map((kind) => matchFrame(kind, bytes, start, limit))
  const worst = Math.min(...results)
  const kind = kinds[results.indexOf(worst)]
  const end = start + statedLength(kind, bytes, start, limit)
  if (worst === Mismatch.check && kind.check) {
    const { name, stored } = kind.check
    const hex = (value: number): string => `0x${value.toString(16).padStart(stored.bits / 4, '0')}`
    const [found, due] = [readNumber(stored, bytes, start, end), dueCheck(kind.check, bytes, start, end)]
    return `The check fails: the frame holds ${hex(found)}, and its ${name} is ${hex(due)}.`
  }
  if (worst === Mismatch.length)
    return kind.length
      ? `The length field holds ${readNumber(kind.length.stored, bytes, start, limit)}, which fits no frame.`
      : `No frame has ${plural(limit - start, 'byte')}.`
  const wrong = kind.constants.find(({ offset, mask, value }) => (bytes[placeOf(offset, start, end)] & mask) !== value)
  if (worst >= Mismatch.unfinished || !wrong) return 'The frame is unfinished.'
  if (worst === Mismatch.start) return NO_FRAME_START
  const at = placeOf(wrong.offset, start, end)
  const masked = wrong.mask === 0xff ? '' : ` under the mask ${toHex([wrong.mask])}`
  return `Byte ${at - start} of the frame is ${toHex([bytes[at]])}, not ${toHex([wrong.value])}${masked}.`
}
