import { z } from 'zod'
import { type FilterSettings, filterSettings } from '../analysis/display-filter'
import type { Hrv } from '../analysis/hrv'
import type { MarkKind } from '../analysis/method'
import type { MainsPeak, Tone } from '../analysis/spectrum'
import type { Role } from '../model/channel'
import { command, topic } from './contract'

const channel = z.object({ channelId: z.string() })
const span = channel.extend({ from: z.number(), to: z.number() })

/** The filters of the session that is shown, by channel id. */
export const displayFilters = topic<Readonly<Record<string, FilterSettings | undefined>>>('filters.active', {})
/** Parts that are left out stay as they are, so that two quick changes cannot undo each other. */
export const setDisplayFilter = command('filters.set', channel.extend({ settings: filterSettings.partial() })).returns()

export const SEGMENT_SIZES = [64, 128, 256, 512, 1024, 2048, 4096, 8192, 16_384] as const

export interface SpectrumView {
  readonly binHz: number
  /** One-sided, in unit² per Hz. */
  readonly density: Float64Array
  readonly segments: number
  /** The span was too long to use whole, so the segments are spread over it. */
  readonly sampled: boolean
  /** About the mean. */
  readonly rms: number
  readonly peak: Tone | null
  readonly mains: MainsPeak | null
}

/** Of the channel as it is plotted. A `size` of null suits the segments to the span. A string says why there is none. */
export const fetchSpectrum = command(
  'spectrum.fetch',
  span.extend({ size: z.literal(SEGMENT_SIZES).nullable() }),
).returns<SpectrumView | string>()

export interface IntervalsView {
  readonly kind: MarkKind
  readonly label: string
  /** Time and interval in seconds, in turn. NaN breaks the line. A long span keeps the extremes of each part. */
  readonly points: Float64Array
  readonly marks: number
  readonly rate: number | null
  readonly reason: string | null
  readonly hrv: Hrv
  /** The figures cover only a part of the span unless this is `done`. */
  readonly state: 'done' | 'measuring' | 'cancelled'
}

export const measuredRoles = topic<readonly Role[]>('measuring.roles', [])
/** Null while the channel is not being measured. */
export const fetchIntervals = command('measuring.intervals', span).returns<IntervalsView | null>()
export const measureAgain = command('measuring.again', channel).returns()
