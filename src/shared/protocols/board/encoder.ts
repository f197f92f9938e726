import type { FrameLayout, Slot } from './frame-layout'
import { dueCheck } from './match'
import { placeOf, writeNumber } from './numbers'

/** Builds a frame. `stored` gives each field's number as it is on the wire, in the order of the bytes. */
export function encodeFrame(kind: FrameLayout, repeats: number, stored: (slot: Slot) => number): Uint8Array {
  const { fixedBytes, stride, counter, time, values, length, check } = kind
  const frame = new Uint8Array(fixedBytes + repeats * stride)
  const end = frame.length
  for (const slot of [counter, time, ...values])
    if (slot && !slot.inRest) writeNumber(slot, stored(slot), frame, 0, end)
  for (let repeat = 0; repeat < repeats; repeat++)
    for (const slot of values) if (slot.inRest) writeNumber(slot, stored(slot), frame, repeat * stride, end)
  for (const { offset, mask, value } of kind.constants) {
    const at = placeOf(offset, 0, end)
    frame[at] = (frame[at] & ~mask) | value
  }
  if (length) writeNumber(length.stored, end - length.overhead, frame, 0, end)
  if (check) writeNumber(check.stored, dueCheck(check, frame, 0, end), frame, 0, end)
  return frame
}
