import { bandRms, mainsPeak, segmentWithin, type Spectrum, strongestTone, Welch } from '@shared/analysis/spectrum'
import { SEGMENT_SIZES, type SpectrumView } from '@shared/api/spectrum'
import { clamp } from '@shared/util/clamp'
import type { Channel } from '../../recording/channel'
import { commonRuns, secondsIn, type TimeSpan } from '../../recording/common-span'

// Of a longer span this many samples are taken, in evenly spread pieces, so that the work never delays reading the
// ports.
const MOST_SAMPLES = 2 ** 19
const PIECE = 2 ** 15
const SMALLEST = SEGMENT_SIZES[0]
const LARGEST = Math.max(...SEGMENT_SIZES)

type Range = readonly [first: number, end: number]

const countIn = (ranges: readonly Range[]): number => ranges.reduce((sum, [first, end]) => sum + end - first, 0)
const endOf = (ranges: readonly Range[]): number => ranges[ranges.length - 1][1]
const isSampled = (ranges: readonly Range[]): boolean => endOf(ranges) - ranges[0][0] > MOST_SAMPLES

/** The rate of the sample before `end`; NaN if it has none. */
function rateBefore(channel: Channel, end: number): number {
  const [last] = end > 0 ? channel.blocks(end - 1, end) : []
  return last?.sampleRate ?? NaN
}

function piecesOf(ranges: readonly Range[]): readonly Range[] {
  if (!isSampled(ranges)) return ranges
  const [[origin]] = ranges
  const count = MOST_SAMPLES / PIECE
  return Array.from({ length: count }, (_, piece) => origin + Math.floor(((endOf(ranges) - origin) * piece) / count))
    .flatMap((start) => ranges.map(([first, end]): Range => [Math.max(first, start), Math.min(end, start + PIECE)]))
    .filter(([first, end]) => end > first)
}

function average(channel: Channel, ranges: readonly Range[], size: number): Spectrum | null {
  const rate = rateBefore(channel, endOf(ranges))
  if (!rate) return null
  const welch = new Welch(rate, size)
  for (const piece of piecesOf(ranges)) {
    welch.interrupt()
    for (const { values, startsStretch, sampleRate } of channel.blocks(...piece)) {
      if (startsStretch) welch.interrupt()
      // A spectrum needs a single sample rate: that at the end of the span is used.
      if (sampleRate === rate) welch.push(values)
    }
  }
  return welch.result()
}

function viewOf(channel: Channel, ranges: readonly Range[], size: number): SpectrumView | null {
  const spectrum = average(channel, ranges, size)
  if (!spectrum) return null
  const facts = { rms: bandRms(spectrum), peak: strongestTone(spectrum), mains: mainsPeak(spectrum) }
  return { ...spectrum, ...facts, sampled: isSampled(ranges) }
}

const suitedSize = (count: number): number => clamp(segmentWithin(count / 3), SMALLEST, LARGEST)

/** The spectrum of [from, to], or why there is none. Segments are shortened until one fits between the gaps. */
export function spanSpectrum(channel: Channel, from: number, to: number, wanted: number | null): SpectrumView | string {
  const range = channel.indexRange(from, to)
  const count = range[1] - range[0]
  for (let size = Math.min(segmentWithin(count), wanted ?? suitedSize(count)); size >= SMALLEST; size /= 2) {
    const view = viewOf(channel, [range], size)
    if (view) return view
  }
  return `A spectrum needs ${SMALLEST} samples with no gap between them.`
}

/**
 * The spectra of a channel and its reference over the part of a span that both have, or why there are none.
 * Their segments last about as long, so the widths of their bins are within a factor of √2.
 */
export function pairedSpectra(
  channel: Channel,
  reference: Channel,
  span: TimeSpan,
  wanted: number | null,
): SpectrumView | string {
  const runs = commonRuns(span, [channel, reference])
  if (runs.length === 0) return 'The reference has no samples here.'
  const [ranges, otherRanges] = [channel, reference].map((one) => runs.map(({ from, to }) => one.indexRange(from, to)))
  const [count, otherCount] = [ranges, otherRanges].map(countIn)
  const ratio =
    2 ** Math.round(Math.log2(rateBefore(reference, endOf(otherRanges)) / rateBefore(channel, endOf(ranges))))
  const least = SMALLEST / Math.min(1, ratio)
  const most = Math.min(segmentWithin(count), segmentWithin(otherCount) / ratio, PIECE / Math.max(1, ratio))
  for (let size = Math.min(most, Math.max(least, wanted ?? suitedSize(count))); size >= least; size /= 2) {
    const own = viewOf(channel, ranges, size)
    const other = own && viewOf(reference, otherRanges, size * ratio)
    if (!own || !other) continue
    const topHz = Math.min(...[own, other].map(({ density, binHz }) => (density.length - 1) * binHz))
    const [ownRms, referenceRms] = [own, other].map((view) => bandRms(view, 0, topHz))
    return {
      ...own,
      reference: { ...other, shared: { seconds: secondsIn(runs), topHz, ownRms, referenceRms } },
    }
  }
  return 'The two share too few samples here for bins of one width.'
}
