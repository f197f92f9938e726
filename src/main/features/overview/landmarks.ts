import type { Landmark, LandmarkKind } from '@shared/api/overview'
import type { Session } from '../../recording/session'
import { countBefore, countUpTo, countWithin, momentsOf } from './moments'

/** The nearest landmark beyond `time`. None before `start` counts. */
export function nearestLandmark(
  session: Session,
  start: number,
  { time, direction, kinds }: { time: number; direction: 1 | -1; kinds: readonly LandmarkKind[] },
): Landmark | null {
  const wanted = kinds.flatMap((kind) => momentsOf(session, kind).map((moments) => ({ kind, moments })))
  const nearest = wanted
    .flatMap(({ kind, moments }) => {
      const index =
        direction > 0 ? Math.max(countUpTo(moments, time), countBefore(moments, start)) : countBefore(moments, time) - 1
      const at = index >= 0 && index < moments.length ? moments.timeAt(index) : NaN
      return at >= start ? [{ kind, moments, at }] : []
    })
    .sort((one, other) => direction * (one.at - other.at))
    .at(0)
  if (!nearest) return null
  const { kind, moments, at } = nearest
  const ofKind = momentsOf(session, kind)
  const all = wanted.map(({ moments }) => moments)
  return {
    kind,
    time: at,
    text: moments.textAt(countBefore(moments, at)),
    number: countWithin(ofKind, start, at) - countWithin(ofKind, at, at) + 1,
    total: countWithin(ofKind, start, Infinity),
    others: countWithin(all, at, at) - 1,
  }
}
