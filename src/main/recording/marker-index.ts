import type { Marker } from '@shared/model/event'
import type { Session } from './session'

/** A session's markers in order of time, with a file's beat labels apart from the rest. */
export interface MarkerIndex {
  readonly markers: readonly Marker[]
  readonly beats: readonly Marker[]
}

const indexes = new WeakMap<Session, MarkerIndex & { readonly changes: number }>()

/** It is built again only after a change. */
export function markerIndex(session: Session): MarkerIndex {
  const changes = session.markerChanges
  let index = indexes.get(session)
  if (index?.changes !== changes) {
    const all = session.sortedMarkers()
    index = { changes, markers: all.filter(({ beat }) => !beat), beats: all.filter(({ beat }) => beat) }
    indexes.set(session, index)
  }
  return index
}
