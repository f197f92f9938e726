import { settingsValues } from '@shared/api/sources'
import type { BoardDescription } from '@shared/protocols/board/description'
import { createFramer } from '@shared/protocols/board/framing'
import { type BoardLayout, layoutOf } from '@shared/protocols/board/layout'
import { readNumber } from '@shared/protocols/board/numbers'
import { toHex } from '@shared/util/bytes'
import { plural } from '@shared/util/format'
import { type Claim, framedShare, type Heard, meanStep, MIN_SHARE, shareOf, type Trial } from '../recognition'
import { boardTemplates } from './shipped'
import { fitJustFloat, fitSerialPlot } from './template-fits'

// A frame with fewer fixed bits than this is weakly marked: other streams match it, so its values must make sense too.
const STRONG_BITS = 16
const MIN_STRONG_FRAMES = 3
// A stream that stands still matches once, however long it is, so these count only frames that differ.
const MIN_WEAK_BITS = 60
const MIN_WEAK_SHARE = 0.9
const DELIMITER_BITS = 8
const MOST = 0.9
const VITAL_RANGES: Readonly<Record<string, readonly [number, number] | undefined>> = {
  '%': [1, 100],
  '/min': [3, 300],
}
const MAX_VITAL_STEP = 4

const layouts = new WeakMap<BoardDescription, BoardLayout>()

function survey(description: BoardDescription, bytes: Uint8Array) {
  const layout = layouts.get(description) ?? layoutOf(description)
  layouts.set(description, layout)
  const isDelimited = layout.framing === 'cobs' || layout.framing === 'slip'
  const distinct = new Set<string>()
  let [frames, framed, bits, previous] = [0, 0, 0, NaN]
  const framer = createFramer(
    layout,
    {
      frame(all, start, length, { fixedBits, counter, stride }) {
        frames++
        framed += length + (isDelimited ? 2 : 0)
        bits += fixedBits + (isDelimited && stride === 0 ? DELIMITER_BITS : 0)
        if (distinct.size < MIN_WEAK_BITS) distinct.add(toHex(all.subarray(start, start + length)))
        if (!counter) return
        const count = readNumber(counter, all, start, start + length)
        if ((count - previous - 1) % 2 ** counter.bits === 0) bits += counter.bits
        previous = count
      },
      skipped() {},
    },
    false,
  )
  framer.push(bytes)
  framer.flush()
  const share = Math.min(1, framedShare(framed, frames, bytes.length))
  return { frames, share, distinct: distinct.size, bitsPerFrame: bits / Math.max(1, frames) }
}

/** Values keep to their stated ranges, and rates and percentages are ones that a body has, and change slowly. */
const makesSense = ({ channels }: Trial): boolean =>
  channels.some(({ values }) => new Set(values).size > 2) &&
  channels.every(({ spec, values }) => {
    const vital = VITAL_RANGES[spec.unit]
    const [low, high] = vital ?? spec.range ?? [-Infinity, Infinity]
    const inRange = values.length === 0 || shareOf(values, (value) => value >= low && value <= high) >= MOST
    return inRange && (!vital || meanStep(values) <= MAX_VITAL_STEP)
  })

export function recogniseFrames(description: BoardDescription, { bytes, decode }: Heard): Claim[] {
  const { frames, share, distinct, bitsPerFrame } = survey(description, bytes)
  if (share < MIN_SHARE || bitsPerFrame === 0) return []
  const claim = { share, evidence: plural(frames, 'frame'), baudRate: description.baudRate }
  if (bitsPerFrame >= STRONG_BITS) return [{ ...claim, strength: frames >= MIN_STRONG_FRAMES ? 'sure' : 'hint' }]
  if (share < MIN_WEAK_SHARE) return []
  const fits =
    distinct * bitsPerFrame >= MIN_WEAK_BITS && makesSense(decode({ description: settingsValues.parse(description) }))
  const doubt = `Only ${plural(Math.round(bitsPerFrame), 'bit')} mark such a frame, so another board’s may look the same.`
  return [{ ...claim, strength: fits ? 'sure' : 'hint', doubt }]
}

/** The user's saved descriptions, and the templates as the bytes fill them in. */
export function recogniseDescribed(heard: Heard, builtIn: readonly string[]): Claim[] {
  const claims = (name: string, description: BoardDescription | undefined, more: Partial<Claim> = {}): Claim[] =>
    description
      ? recogniseFrames(description, heard).map((claim) => ({
          ...claim,
          name,
          title: description.title,
          settings: { description: settingsValues.parse(description) },
          ...more,
        }))
      : []
  const recorded = heard.recordedSettings?.description
  if (recorded !== undefined) return recorded === null ? [] : claims('board', layoutOf(recorded).description)
  const outranks = [...builtIn, ...boardTemplates.keys()]
  const doubt = 'The frames do not state the type, the number or the rate of their channels, so these are guesses.'
  return [
    ...heard.savedBoards.flatMap(({ name, description }) =>
      // A weakly marked description proves less than a built-in one that fits too.
      claims(name, description, { title: name }).map((claim) => (claim.doubt ? claim : { ...claim, outranks })),
    ),
    ...claims('justfloat', fitJustFloat(heard.bytes)),
    ...fitSerialPlot(heard.bytes)
      .flatMap((description) => claims('serialplot', description, { doubt }))
      .slice(0, 1),
    ...claims('example', boardTemplates.get('example')),
  ]
}
