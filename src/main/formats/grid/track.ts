import { UserError } from '@shared/util/errors'
import { formatDuration, formatNumber } from '@shared/util/format'
import { firstIndexWhere } from '@shared/util/search'
import type { Channel } from '../../recording/channel'
import type { ExportRequest } from '../format'

/** The channel's samples from `index` on fill `count` slots from `slot` on. */
export interface Piece {
  readonly slot: number
  readonly index: number
  readonly count: number
}

const SPACING_CHECKS = 200

/** A channel laid on an even grid of slots, as EDF and WFDB need it. No value is changed or interpolated. */
export class Track {
  readonly pieces: Piece[] = []
  readonly rate: number

  constructor(
    readonly channel: Channel,
    readonly range: readonly [first: number, end: number],
    /** The time of slot 0. */
    readonly start: number,
  ) {
    const [first, end] = range
    const stretches = channel.samples.timeline.stretches.slice(channel.stretchOf(first), channel.stretchOf(end - 1) + 1)
    const rates = [...new Set(stretches.map(({ rate }) => rate ?? channel.sampleRate))]
    if (channel.untimed || !rates[0])
      throw new UserError(
        `${channel.name} has no sample rate, which this format needs. State the rate (--rate), or export to CSV.`,
      )
    if (rates.length > 1) {
      const listed = rates
        .slice(0, 4)
        .map((rate) => formatNumber(rate))
        .join(', ')
      throw new UserError(
        `The rate of ${channel.name} changes (${listed} samples/s), which this format cannot hold. Export a span with one rate, or to CSV.`,
      )
    }
    this.rate = rates[0]
    stretches.forEach((stretch, at) => {
      const index = Math.max(first, stretch.index)
      const slot = Math.max(this.slots, Math.round((channel.timeAt(index) - start) * this.rate))
      this.pieces.push({ slot, index, count: (stretches[at + 1]?.index ?? end) - index })
    })
  }

  get slots(): number {
    const last = this.pieces.at(-1)
    return last ? last.slot + last.count : 0
  }

  /** Slots [from, from + count), with NaN where there is no sample. */
  read(from: number, count: number): Float64Array {
    const values = new Float64Array(count).fill(NaN)
    for (let at = this.pieceEndingAfter(from); this.pieces[at]?.slot < from + count; at++) {
      const piece = this.pieces[at]
      const [first, end] = [Math.max(from, piece.slot), Math.min(from + count, piece.slot + piece.count)]
      values.set(this.channel.read(piece.index + first - piece.slot, piece.index + end - piece.slot), first - from)
    }
    return values
  }

  /** Where a time on the session's axis falls on the grid, so that a mark stays on its sample. */
  slotAt(time: number): number {
    const { channel, pieces } = this
    const index = Math.max(this.range[0], Math.min(this.range[1] - 1, channel.indexAt(time)))
    const piece = pieces[firstIndexWhere(pieces.length, (at) => pieces[at].index > index) - 1]
    return piece.slot + index - piece.index + (time - channel.timeAt(index)) * this.rate
  }

  /** About how far the grid moves a sample from its own time at most, in seconds. */
  get largestShift(): number {
    const [first, end] = this.range
    const times = Array.from({ length: SPACING_CHECKS }, (_, at) =>
      this.channel.timeAt(first + Math.floor(((end - first) * at) / SPACING_CHECKS)),
    )
    return Math.max(...times.map((time) => Math.abs(this.start + this.slotAt(time) / this.rate - time)))
  }

  private pieceEndingAfter(slot: number): number {
    const { pieces } = this
    return firstIndexWhere(pieces.length, (at) => pieces[at].slot + pieces[at].count > slot)
  }
}

/** The chosen channels that have samples in the span, on grids that start together. */
export function tracksOf({ channels, from, to, warn }: ExportRequest): Track[] {
  const chosen = channels.map((channel) => ({ channel, range: channel.indexRange(from, to) }))
  const filled = chosen.filter(({ range }) => range[1] > range[0])
  if (filled.length === 0) throw new UserError('There are no samples to export.')
  for (const { channel } of chosen.filter((one) => !filled.includes(one)))
    warn(`${channel.name} has no samples in the span, and was left out.`)
  const start = Math.min(...filled.map(({ channel, range }) => channel.timeAt(range[0])))
  const tracks = filled.map(({ channel, range }) => new Track(channel, range, start))
  for (const { channel, rate, largestShift } of tracks.filter((track) => track.largestShift * track.rate > 1)) {
    warn(
      `${channel.name} is unevenly sampled. It was written at its mean rate, ${formatNumber(rate)} samples/s, which moves samples by up to ${formatDuration(largestShift)}.`,
    )
  }
  return tracks
}

/** How many samples of each track fit in this duration, and the largest relative error in rate that results. */
export function samplesIn(tracks: readonly Track[], seconds: number): { counts: number[]; error: number } {
  const counts = tracks.map(({ rate }) => Math.max(1, Math.round(rate * seconds)))
  const error = Math.max(...tracks.map(({ rate }, at) => Math.abs(counts[at] / seconds / rate - 1)))
  return { counts, error: error < 1e-11 ? 0 : error }
}

export function warnOfDrift(tracks: readonly Track[], error: number, warn: ExportRequest['warn']): void {
  if (tracks.some(({ slots }) => slots * error > 0.5))
    warn(`The format cannot hold the sample rates exactly: they are off by up to ${formatNumber(error * 100, 2)} %.`)
}
