import { Framer } from '@shared/protocols/bgapi/framer'
import { HEADER_BYTES } from '@shared/protocols/bgapi/messages'
import { isSound, likelyDirection } from '@shared/protocols/bgapi/recognise'
import { toHex } from '@shared/util/bytes'
import { plural } from '@shared/util/format'
import { type Claim, framedShare, type Heard } from '../recognition'

const MIN_SHARE = 0.85
// Small integers and zeros pass as the shortest responses, so only events and longer frames count.
const TELLING_BYTES = HEADER_BYTES + 3
const EVENT = 0x80
const MIN_DISTINCT_BYTES = 8
const SURE_FRAMES = 3

export function recognise({ bytes }: Heard): Claim[] {
  const frames: Uint8Array[] = []
  let framed = 0
  const direction = likelyDirection(bytes)
  let isSilabs = false
  const framer = new Framer(direction, {
    frame(frame) {
      if (!isSound(frame, direction)) return
      frames.push(Uint8Array.from(frame.bytes))
      framed += frame.wire.length
      isSilabs = frame.generation === 'silabs'
    },
  })
  framer.push(bytes)
  framer.flush()
  const share = framedShare(framed, frames.length, bytes.length)
  if (share < MIN_SHARE) return []
  const telling = frames.filter((frame) => frame.length >= TELLING_BYTES || frame[0] === EVENT)
  const isVaried = new Set(telling.flatMap((frame) => [...frame])).size >= MIN_DISTINCT_BYTES
  const distinct = new Set(telling.map((frame) => toHex(frame))).size
  const isWhole = framed === bytes.length || telling.length >= SURE_FRAMES
  const strength = !isVaried || !isWhole ? 'hint' : distinct >= SURE_FRAMES ? 'sure' : 'enough'
  return [{ strength, share, evidence: plural(frames.length, isSilabs ? 'Silicon Labs frame' : 'known message') }]
}
