import { linkCapacity } from '../serial-line'
import { FRAME_PACKET_BYTES } from './packets'

export const BRIDGE_BAUD_RATE = 1_000_000
/** The highest of the chip's rates at which the sketch loses no frame on a 16 MHz AVR. */
export const SKETCH_TOP_RATE = 2000

/** Frames a second, at ten bits a byte. */
export const frameCapacity = (baudRate: number): number => linkCapacity(baudRate, FRAME_PACKET_BYTES)

/** Null if every frame gets through. */
export function rateWarning(rate: number | null, baudRate: number | null): string | null {
  const capacity = frameCapacity(baudRate ?? Infinity)
  if (rate === null || rate <= Math.min(capacity, SKETCH_TOP_RATE)) return null
  const limit =
    capacity < SKETCH_TOP_RATE
      ? `${baudRate} baud carries ${capacity} samples/s`
      : `The sketch is sure of ${SKETCH_TOP_RATE} samples/s`
  const remedy = rate <= SKETCH_TOP_RATE ? `, or build the sketch for ${BRIDGE_BAUD_RATE} baud` : ''
  return `${limit}, not ${rate}: samples will be lost, and show as gaps. Choose a lower rate${remedy}.`
}
