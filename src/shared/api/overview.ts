import { z } from 'zod'
import { command } from './contract'

export const MAX_OVERVIEW_COLUMNS = 2048

/** What a column of the overview holds, as bits. */
export const Holds = { gap: 1, marker: 2, beat: 4, problem: 8 } as const

/** All of a session that is still kept, in columns of equal time. */
export interface Overview {
  readonly from: number
  readonly to: number
  /** The lowest and the highest value of each column, in turn. NaN where it has no sample. With no channel, 0 and its events. */
  readonly envelope: Float64Array
  /** The bits of `Holds`, for each column. */
  readonly holds: Uint8Array
  /** Without a file's beat labels. */
  readonly markers: number
  /** The errors and warnings that have a time. */
  readonly problems: number
}

export const fetchOverview = command(
  'overview.fetch',
  z.object({ channelId: z.string().nullable(), columns: z.int().min(1).max(MAX_OVERVIEW_COLUMNS) }),
).returns<Overview>()

const landmarkKind = z.enum(['marker', 'problem'])
export type LandmarkKind = z.infer<typeof landmarkKind>

/** A marker or a problem, as a place to jump to. */
export interface Landmark {
  readonly kind: LandmarkKind
  readonly time: number
  readonly text: string
  /** Its place among those of its kind, from 1. */
  readonly number: number
  readonly total: number
  /** How many more of the wanted kinds have the same time. */
  readonly others: number
}

/** The nearest one after `time` or, with direction -1, before it. */
export const findLandmark = command(
  'overview.find',
  z.object({ time: z.number(), direction: z.literal([1, -1]), kinds: z.array(landmarkKind).max(2) }),
).returns<Landmark | null>()
