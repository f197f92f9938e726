import { z } from 'zod'
import type { Hrv } from '../analysis/hrv'
import type { MarkKind } from '../analysis/method'
import type { Role } from '../model/channel'
import { command, topic } from './contract'

const channel = z.object({ channelId: z.string() })
const span = channel.extend({ from: z.number(), to: z.number() })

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
