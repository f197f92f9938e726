import type { Direction } from '../../model/event'
import { EVENT_BIT, neededBytes } from './codec'
import { type BgapiFrame, Framer } from './framer'
import { HEADER_BYTES } from './messages'
import { isUsualHeader } from './silabs/search'

// Enough for sixty of Bluegiga's longest frames.
const SAMPLE_BYTES = 4096
const RESULT_BYTES = 2

/** Whether a frame is as one should be that went in this direction, as far as the table at hand can tell. */
export function isSound({ generation, spec, bytes, length }: BgapiFrame, direction: Direction): boolean {
  if (generation === 'bluegiga') return spec !== null
  const payload = length - HEADER_BYTES
  const isResponse = direction === 'rx' && !(bytes[0] & EVENT_BIT)
  if (!spec) return isUsualHeader(bytes, 0) && !(isResponse && payload < RESULT_BYTES)
  // An event is no command in any version, and a failure may come as its result alone.
  const mayDiffer = spec.kind === 'event' || (isResponse && payload === RESULT_BYTES && bytes[HEADER_BYTES] !== 0)
  return mayDiffer || neededBytes(spec, bytes, 0, length) === payload
}

/** How much of the first bytes lies in sound frames, from 0 to 1, if they went in this direction. */
export function shareInFrames(bytes: Uint8Array, direction: Direction): number {
  const sample = bytes.subarray(0, SAMPLE_BYTES)
  let framed = 0
  const framer = new Framer(direction, {
    frame: (frame) => (framed += isSound(frame, direction) ? frame.wire.length : 0),
  })
  framer.push(sample)
  framer.flush()
  return framed / Math.max(1, sample.length)
}

/** Some commands are laid out like their responses; where nothing else tells, the bytes are the module's. */
export const likelyDirection = (bytes: Uint8Array): Direction =>
  shareInFrames(bytes, 'tx') > shareInFrames(bytes, 'rx') ? 'tx' : 'rx'
