import { Framer } from '@shared/protocols/bgapi/framer'
import { HEADER_BYTES } from '@shared/protocols/bgapi/messages'
import { isSound, likelyDirection } from '@shared/protocols/bgapi/recognise'
import { isCommonStart } from '@shared/protocols/bgapi/silabs/search'
import { toHex } from '@shared/util/bytes'
import { plural } from '@shared/util/format'
import { type Claim, framedShare, type Heard } from '../recognition'

const MIN_SHARE = 0.85
// Small integers and zeros pass as the shortest responses, so only events and longer frames count.
const TELLING_BYTES = HEADER_BYTES + 3
const EVENT = 0x80
const MIN_DISTINCT_BYTES = 8
const SURE_FRAMES = 3

const distinctBytes = (frames: readonly Uint8Array[]): number => new Set(frames.flatMap((frame) => [...frame])).size

/** With no API file, a Silicon Labs frame has only its first byte and its length to show. A wrong baud rate gives few values. */
const speakForThemselves = (frames: readonly Uint8Array[]): boolean => frames.length >= 8 && distinctBytes(frames) >= 24

export function recognise({ bytes }: Heard): Claim[] {
  const frames: Uint8Array[] = []
  let framed = 0
  const direction = likelyDirection(bytes)
  let isSilabs = false
  let hasWitness = false
  const framer = new Framer(direction, {
    frame(frame) {
      if (!isSound(frame, direction)) return
      isSilabs = frame.generation === 'silabs'
      if (isSilabs && !frame.wrapper && !isCommonStart(frame.bytes[0])) return
      hasWitness ||= frame.spec?.name === 'system_boot' || frame.wrapper !== undefined
      frames.push(Uint8Array.from(frame.bytes))
      framed += frame.wire.length
    },
  })
  framer.push(bytes)
  framer.flush()
  const share = framedShare(framed, frames.length, bytes.length)
  if (share < MIN_SHARE || (isSilabs && !hasWitness && !speakForThemselves(frames))) return []
  const telling = frames.filter((frame) => frame.length >= TELLING_BYTES || frame[0] === EVENT)
  const isVaried = distinctBytes(telling) >= MIN_DISTINCT_BYTES
  const distinct = new Set(telling.map((frame) => toHex(frame))).size
  const isWhole = framed === bytes.length || telling.length >= SURE_FRAMES
  const strength = !isVaried || !isWhole ? 'hint' : distinct >= SURE_FRAMES ? 'sure' : 'enough'
  return [{ strength, share, evidence: plural(frames.length, isSilabs ? 'Silicon Labs frame' : 'known message') }]
}
