import { bandRms, mainsPeak, segmentWithin, type Spectrum, strongestTone, Welch } from '@shared/analysis/spectrum'
import { SEGMENT_SIZES, type SpectrumView } from '@shared/api/spectrum'
import { clamp } from '@shared/util/clamp'
import type { Channel } from '../../recording/channel'

// Of a longer span this many samples are taken, in evenly spread pieces, so that the work never delays reading the
// ports.
const MOST_SAMPLES = 2 ** 19
const PIECE = 2 ** 15
const SMALLEST = SEGMENT_SIZES[0]
const LARGEST = Math.max(...SEGMENT_SIZES)

function average(channel: Channel, first: number, end: number, size: number): Spectrum | null {
  const [last] = channel.blocks(end - 1, end)
  if (!last.sampleRate) return null
  const welch = new Welch(last.sampleRate, size)
  const pieces = end - first > MOST_SAMPLES ? MOST_SAMPLES / PIECE : 1
  for (let piece = 0; piece < pieces; piece++) {
    const start = first + Math.floor(((end - first) * piece) / pieces)
    welch.interrupt()
    for (const { values, startsStretch, sampleRate } of channel.blocks(start, pieces > 1 ? start + PIECE : end)) {
      if (startsStretch) welch.interrupt()
      // A spectrum needs a single sample rate: that at the end of the span is used.
      if (sampleRate === last.sampleRate) welch.push(values)
    }
  }
  return welch.result()
}

/** The spectrum of [from, to], or why there is none. Segments are shortened until one fits between the gaps. */
export function spanSpectrum(channel: Channel, from: number, to: number, wanted: number | null): SpectrumView | string {
  const [first, end] = channel.indexRange(from, to)
  const count = end - first
  const longest = Math.min(segmentWithin(count), wanted ?? clamp(segmentWithin(count / 3), SMALLEST, LARGEST))
  for (let size = longest; size >= SMALLEST; size /= 2) {
    const spectrum = average(channel, first, end, size)
    if (!spectrum) continue
    const facts = { rms: bandRms(spectrum), peak: strongestTone(spectrum), mains: mainsPeak(spectrum) }
    return { ...spectrum, ...facts, sampled: count > MOST_SAMPLES }
  }
  return `A spectrum needs ${SMALLEST} samples with no gap between them.`
}
