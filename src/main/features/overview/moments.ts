import type { LandmarkKind } from '@shared/api/overview'
import type { Marker } from '@shared/model/event'
import { firstIndexWhere } from '@shared/util/search'
import { markerIndex } from '../../recording/marker-index'
import type { Session } from '../../recording/session'

/** Things at rising times. Those that a live session has dropped come first, at the time NaN. */
export interface Moments {
  readonly length: number
  readonly timeAt: (index: number) => number
  readonly textAt: (index: number) => string
}

export const countBefore = ({ length, timeAt }: Moments, time: number): number =>
  firstIndexWhere(length, (index) => timeAt(index) >= time)

export const countUpTo = ({ length, timeAt }: Moments, time: number): number =>
  firstIndexWhere(length, (index) => timeAt(index) > time)

/** How many of all the series lie in [from, to]. */
export const countWithin = (series: readonly Moments[], from: number, to: number): number =>
  series.reduce((total, moments) => total + countUpTo(moments, to) - countBefore(moments, from), 0)

export const markerMoments = (markers: readonly Marker[]): Moments => ({
  length: markers.length,
  timeAt: (index) => markers[index].time,
  textAt: (index) => markers[index].label,
})

export function momentsOf(session: Session, kind: LandmarkKind): Moments[] {
  if (kind === 'marker') return [markerMoments(markerIndex(session).markers)]
  const { events } = session
  return events.problems.series.map(({ length, times, values }) => ({
    length,
    timeAt: (index) => times.at(index),
    textAt(index) {
      const { type, name, summary } = events.at(values.at(index))
      return type === 'problem' ? summary : [name, summary].filter(Boolean).join(': ')
    },
  }))
}
