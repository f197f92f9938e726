import type { Direction } from '../../model/event'
import { Framer } from './framer'

// Enough for sixty of the longest frames.
const SAMPLE_BYTES = 4096

/** How much of the first bytes lies in known frames, from 0 to 1, if they went in this direction. */
export function shareInFrames(bytes: Uint8Array, direction: Direction): number {
  const sample = bytes.subarray(0, SAMPLE_BYTES)
  let framed = 0
  const framer = new Framer(direction, {
    frame: ({ spec, bytes, prefix }) => (framed += spec ? bytes.length + Number(typeof prefix === 'number') : 0),
  })
  framer.push(sample)
  framer.flush()
  return framed / Math.max(1, sample.length)
}

/** Some commands are laid out like their responses; where nothing else tells, the bytes are the module's. */
export const likelyDirection = (bytes: Uint8Array): Direction =>
  shareInFrames(bytes, 'tx') > shareInFrames(bytes, 'rx') ? 'tx' : 'rx'
