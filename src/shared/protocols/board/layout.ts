import { type ChannelSpec, roleFromName } from '../../model/channel'
import { mayBeLead } from '../../model/ecg-leads'
import { messageOf } from '../../util/errors'
import { CHECKS } from './checks'
import { BOARD_LIMITS, type BoardDescription, DescriptionError, type Field, readDescription } from './description'
import { countRangeOf, FrameBuilder, type FrameLayout, type PlacedField, type Slot } from './frame-layout'
import { limitsOf } from './numbers'

/** Time is counted in ticks: one is a sample of the field that is repeated most. */
export interface FrameKind extends FrameLayout {
  readonly index: number
  readonly name: string
  /** It comes between the frames that keep the rate, and takes no time. */
  readonly occasional: boolean
  /** A frame lasts `ticks`, and `ticksPerRepeat` for each repeat of its rest. */
  readonly ticks: number
  readonly ticksPerRepeat: number
  /** How many bits must be right for bytes to pass as this frame. */
  readonly fixedBits: number
}

export interface BoardChannel {
  readonly spec: ChannelSpec
  /** Its samples in a frame, by the kind's index. */
  readonly slots: readonly (readonly Slot[])[]
  /** Ticks from sample to sample. Null where only some frames have it, so that each sample brings its time. */
  readonly step: number | null
}

/** A description, checked and ready for decoding. */
export interface BoardLayout {
  readonly description: BoardDescription
  readonly framing: NonNullable<BoardDescription['framing']>
  readonly kinds: readonly FrameKind[]
  readonly channels: readonly BoardChannel[]
  /** Null where the times come from a time field, or from arrival. */
  readonly tickRate: number | null
}

interface Chosen {
  readonly names: readonly string[]
  readonly occasional: boolean
  readonly fields: readonly PlacedField[]
}

// Without a constant, the check is worked out at every byte of a damaged stream.
const MAX_BYTES_WITHOUT_CONSTANT = 256

/** One list of fields for each way through the choices. */
function expandChoices(fields: readonly Field[], path: string): Chosen[] {
  return fields.reduce<Chosen[]>(
    (ways, field, index) => {
      const at = `${path}[${index}]`
      if (!('choice' in field)) return ways.map((way) => ({ ...way, fields: [...way.fields, [field, at]] }))
      const options = field.choice.flatMap(({ name, occasional = false, fields: inner }, number) =>
        expandChoices(inner, `${at}.choice[${number}].fields`).map((option) => ({
          names: name === undefined ? option.names : [name, ...option.names],
          occasional: occasional || option.occasional,
          fields: option.fields,
        })),
      )
      if (ways.length * options.length > BOARD_LIMITS.kinds)
        throw new DescriptionError(at, `the choices give more than ${BOARD_LIMITS.kinds} kinds of frame.`)
      return ways.flatMap((way) =>
        options.map((option) => ({
          names: [...way.names, ...option.names],
          occasional: way.occasional || option.occasional,
          fields: [...way.fields, ...option.fields],
        })),
      )
    },
    [{ names: [], occasional: false, fields: [] }],
  )
}

function groupByName(slots: readonly Slot[]): Map<string, Slot[]> {
  const groups = new Map<string, Slot[]>()
  for (const slot of slots) {
    const group = groups.get(slot.meaning.name)
    if (group) group.push(slot)
    else groups.set(slot.meaning.name, [slot])
  }
  return groups
}

const mostRepeats = (slots: readonly Slot[]): number =>
  Math.max(0, ...[...groupByName(slots).values()].map(({ length }) => length))

export const bitCount = (mask: number): number => mask.toString(2).replaceAll('0', '').length

const fixedBitsOf = ({ constants, check }: FrameLayout): number =>
  constants.reduce((total, { mask }) => total + bitCount(mask), check ? CHECKS[check.name].bits : 0)

function checkFindable(frame: FrameLayout): void {
  const { stride, length, constants, fixedBytes, spans } = frame
  if (stride > 0 && !length)
    throw new DescriptionError(
      spans.find(({ inRest }) => inRest)?.path ?? 'fields',
      'with "sync" framing, a "rest" needs a length field before it.',
    )
  if (fixedBitsOf(frame) === 0)
    throw new DescriptionError('fields', 'with "sync" framing, each frame needs a const or a check to be found by.')
  if (constants.length === 0 && (stride > 0 || fixedBytes > MAX_BYTES_WITHOUT_CONSTANT))
    throw new DescriptionError(
      'fields',
      `with "sync" framing, a frame that may exceed ${MAX_BYTES_WITHOUT_CONSTANT} bytes needs a const.`,
    )
}

function checkRate({ frameRate, sampleRate }: BoardDescription, regular: readonly FrameLayout[]): void {
  if (frameRate !== undefined && sampleRate !== undefined)
    throw new DescriptionError('sampleRate', 'give either this or frameRate.')
  const toEnd = regular.flatMap(({ values }) => values).find(({ inRest }) => inRest)
  if (toEnd && sampleRate === undefined)
    throw new DescriptionError(
      'sampleRate',
      `is needed in place of frameRate, since frames differ in how often they hold "${toEnd.meaning.name}".`,
    )
  if ((frameRate ?? sampleRate) === undefined && regular.some(({ values }) => mostRepeats(values) > 1))
    throw new DescriptionError('frameRate', 'is needed, to place the samples of a repeat in time.')
}

function specOf(slots: readonly Slot[]): ChannelSpec {
  const [{ meaning, form, path }] = slots
  const { name, scale = 1, offset = 0 } = meaning
  const unscaled = meaning.scale === undefined && meaning.offset === undefined && form !== 'float'
  const odd = slots.find((slot) => slot.meaning.unit !== meaning.unit)
  if (odd) throw new DescriptionError(`${odd.path}.unit`, `"${name}" has another unit in ${path}.`)
  const role = meaning.role ?? (mayBeLead(name) ? undefined : roleFromName(name))
  const spec = { name, unit: meaning.unit ?? (unscaled ? 'counts' : ''), role }
  const alike = slots.every(
    (slot) => slot.form !== 'float' && (slot.meaning.scale ?? 1) === scale && (slot.meaning.offset ?? 0) === offset,
  )
  if (!alike) return spec
  const ends = slots.flatMap((slot) => slot.meaning.range ?? limitsOf(slot)).map((raw) => raw * scale + offset)
  const range = [
    ends.reduce((low, end) => Math.min(low, end)),
    ends.reduce((high, end) => Math.max(high, end)),
  ] as const
  return { ...spec, range, quantisation: { gain: scale, offset } }
}

function channelsOf(kinds: readonly FrameKind[], hasRate: boolean): BoardChannel[] {
  const byKind = kinds.map(({ values }) => groupByName(values))
  const names = new Set(byKind.flatMap((groups) => [...groups.keys()]))
  if (names.size > BOARD_LIMITS.channels)
    throw new DescriptionError('fields', `a board has at most ${BOARD_LIMITS.channels} channels.`)
  return [...names].map((name) => {
    const slots = byKind.map((groups) => groups.get(name) ?? [])
    const steps = kinds.flatMap(({ occasional, ticks, ticksPerRepeat, index }) => {
      const own = slots[index]
      if (occasional) return own.length > 0 ? NaN : []
      return own.length === 0 ? NaN : (own[0].inRest ? ticksPerRepeat : ticks) / own.length
    })
    const isEven = hasRate && steps[0] > 0 && steps.every((step) => step === steps[0])
    return { spec: specOf(slots.flat()), slots, step: isEven ? steps[0] : null }
  })
}

/** Checks a description whole. Throws a `DescriptionError` that names the field and the reason. */
export function layoutOf(value: unknown): BoardLayout {
  const description = readDescription(value)
  const { framing = 'sync', frameRate, sampleRate } = description
  const frames = expandChoices(description.fields, 'fields').map(({ names, occasional, fields }) => {
    const frame = new FrameBuilder(description.byteOrder !== 'big').build(fields)
    if (framing === 'sync') checkFindable(frame)
    return { ...frame, name: names.join(', ') || 'frame', occasional: occasional || frame.values.length === 0 }
  })
  const regular = frames.filter(({ occasional }) => !occasional)
  checkRate(description, regular)
  const countRanges = new Set(frames.flatMap(({ counter }) => (counter ? countRangeOf(counter) : [])))
  if (countRanges.size > 1)
    throw new DescriptionError('fields', 'the kinds of frame share one counter, so give it one width.')
  const frameTicks = Math.max(1, ...regular.map(({ values }) => mostRepeats(values)))
  const kinds = frames.map((frame, index): FrameKind => {
    const ticksPerRepeat = frame.occasional ? 0 : mostRepeats(frame.values.filter(({ inRest }) => inRest))
    const ownTicks = sampleRate === undefined ? frameTicks : mostRepeats(frame.values)
    const ticks = frame.occasional || ticksPerRepeat > 0 ? 0 : ownTicks
    return { ...frame, index, ticks, ticksPerRepeat, fixedBits: fixedBitsOf(frame) }
  })
  const tickRate = sampleRate ?? (frameRate === undefined ? null : frameRate * frameTicks)
  return { description, framing, kinds, channels: channelsOf(kinds, tickRate !== null), tickRate }
}

/** The layout with the rate that the user states for its fastest channel. */
export const atRate = (layout: BoardLayout, tickRate: number): BoardLayout => ({
  ...layout,
  tickRate,
  channels: channelsOf(layout.kinds, true),
})

export const repeatsIn = ({ fixedBytes, stride }: FrameLayout, length: number): number =>
  stride === 0 ? 0 : (length - fixedBytes) / stride

/** A description from the text of its file. */
export function parseDescription(text: string): BoardDescription {
  if (text.length > BOARD_LIMITS.fileBytes)
    throw new DescriptionError('', `A description has at most ${BOARD_LIMITS.fileBytes} characters.`)
  let value: unknown
  try {
    value = JSON.parse(text.replace(/^\ufeff/, ''))
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1]
    const line = position === undefined ? '' : ` in line ${text.slice(0, Number(position)).split('\n').length}`
    throw new DescriptionError(
      '',
      `It is not valid JSON${line}: ${messageOf(error).replace(/ (in JSON )?at position.*/s, '')}`,
    )
  }
  return layoutOf(value).description
}
