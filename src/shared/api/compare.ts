import { z } from 'zod'
import type { ChannelSummary } from '../model/channel'
import type { Marker } from '../model/event'
import { command, topic } from './contract'
import { openFile, type OpenOptions } from './files'
import { MAX_SPAN_SECONDS } from './plot'

/** The ids of a reference's channels start with this, which no source's id does. */
export const REFERENCE_PREFIX = 'reference/'

/** A channel of the reference as it is plotted: in its partner's unit, where that can be done. */
export interface ReferenceChannel extends ChannelSummary {
  /** The channel of the shown session that it is compared with. */
  readonly partnerId: string | null
  /** The display filter in force on it, in words; empty for none. */
  readonly filter: string
  /** Its figures can be subtracted from its partner's. */
  readonly sameUnit: boolean
  /** What was converted, and what makes the pair unlike. */
  readonly remarks: readonly string[]
}

export interface ReferenceSummary {
  /** Changes whenever another reference is opened. */
  readonly id: number
  readonly path: string
  readonly name: string
  readonly options: OpenOptions
  /** The times of its first and last samples, before the shift. */
  readonly start: number
  readonly end: number
  /** Seconds added to its times. Null while that changes with every frame of a running plot. */
  readonly shift: number | null
  /** It keeps its place on screen while the live plot runs. */
  readonly staysInView: boolean
  /** Only one of the two has a sample rate, so nothing is overlaid. */
  readonly lacksRate: 'reference' | 'shown' | null
  readonly channels: readonly ReferenceChannel[]
  readonly warnings: readonly string[]
}

/** The standard deviations of a pair, over the part of a span that both have. */
export interface PairNoise {
  readonly channelId: string
  readonly own: number | null
  readonly reference: number | null
  readonly seconds: number
}

const seconds = z
  .number()
  .min(-10 * MAX_SPAN_SECONDS)
  .max(10 * MAX_SPAN_SECONDS)
const span = z.object({ from: seconds, to: seconds })
const nothing = z.object({})

export const reference = topic<ReferenceSummary | null>('compare.reference', null)

/** The reference that is open stays until the new one is ready, and if that fails. `inView` is what the plot shows. */
export const openReference = command('compare.open', openFile.args.extend({ inView: span })).returns()
export const closeReference = command('compare.close', nothing).returns()
/** Fixes the reference on the time axis. */
export const shiftReference = command('compare.shift', z.object({ seconds })).returns()
/** Adds to the shift. A reference that stays in view goes on doing so. */
export const moveReference = command('compare.move', z.object({ seconds })).returns()
/** Beside the live bench it then stays in view. */
export const bringReferenceIntoView = command('compare.bringIntoView', span).returns()
/** A partner of null leaves the channel unpaired. */
export const pairReference = command(
  'compare.pair',
  z.object({ channelId: z.string(), partnerId: z.string().nullable() }),
).returns()
/** In order of time, before the shift. Beat labels are left out. */
export const listReferenceMarkers = command('compare.markers', nothing).returns<Marker[]>()
export const compareNoise = command('compare.noise', span).returns<PairNoise[]>()
