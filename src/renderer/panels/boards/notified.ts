import { computed, shallowRef } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import type { Counts } from '@shared/protocols/bgapi/counts'
import { hexNumber } from '@shared/protocols/bgapi/errors'
import { type HandlePlace, sideOf } from '@shared/protocols/bgapi/payload-routes'

/** The handles of the editor's BGAPI source. The page keeps them up to date. */
export const notified = shallowRef<Counts['notified']>([])
/** The label of the one that the user chose. */
export const chosenHandle = shallowRef('')

export const carriesNotifications = (source: SourceSummary | undefined): boolean => source?.device === 'bgapi'
export const labelOf = ({ handle, side }: HandlePlace): string => `${hexNumber(handle)}, ${side}`

export const places = computed(() => {
  const all = notified.value.map(({ owner, handle }) => ({ handle, side: sideOf(owner) }))
  return new Map(all.map((place) => [labelOf(place), place]))
})
