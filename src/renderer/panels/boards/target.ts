import { computed } from 'vue'
import { useBoard } from '@shared/api/boards'
import type { SourceSummary } from '@shared/api/session'
import { settingsValues } from '@shared/api/sources'
import { type HandlePlace, isSamePlace, sideOf } from '@shared/protocols/bgapi/payload-routes'
import { type BoardDescription, readDescription } from '@shared/protocols/board/description'
import { call } from '../../host/workbench'
import { layout } from '../../state/layout'
import { describedFile, openPath } from '../../state/open-file'
import { deviceOf, file, selectedSource, sources } from '../../state/session'
import { chooseForHandle, settingsOf } from '../bgapi/module-settings'
import { carriesNotifications, chosenHandle, labelOf, notified, places } from './notified'

/** Where the editor's bytes come from: a live source, a source of the open file, or a file that is not open. */
export type Target = { sourceId: string; path?: undefined } | { sourceId?: string; path: string }

export const byteSources = computed(() => {
  const hasBytes = !file.value || file.value.format === 'mcap' || file.value.format === 'bytes'
  return sources.value.filter(
    (source) => carriesNotifications(source) || (hasBytes && deviceOf(source.device)?.links.includes('serial')),
  )
})

export const targetSource = computed(() =>
  describedFile.value === null
    ? (byteSources.value.find(({ id }) => id === selectedSource.value?.id) ?? byteSources.value.at(0))
    : undefined,
)

export const target = computed((): Target | null => {
  if (describedFile.value !== null) return { path: describedFile.value }
  const sourceId = targetSource.value?.id
  if (sourceId === undefined) return null
  return file.value ? { sourceId, path: file.value.path } : { sourceId }
})

/** Of a BGAPI source, the handle whose notifications are described: the chosen one, or else the one with the most bytes. */
export const targetPlace = computed((): HandlePlace | undefined => {
  if (!carriesNotifications(targetSource.value)) return undefined
  const busiest = notified.value.toSorted((one, other) => other.count * other.bytes - one.count * one.bytes).at(0)
  const label = busiest ? labelOf({ handle: busiest.handle, side: sideOf(busiest.owner) }) : ''
  return places.value.get(chosenHandle.value) ?? places.value.get(label)
})

export const canUse = computed(() => (carriesNotifications(targetSource.value) ? !!targetPlace.value : !!target.value))

export function descriptionOf(source: SourceSummary | undefined): BoardDescription | null {
  if (!source || !carriesNotifications(source))
    return (source?.settings.description as BoardDescription | undefined) ?? null
  const place = targetPlace.value
  const description = place && settingsOf(source).payloads.find((route) => isSamePlace(route, place))?.description
  return description ? readDescription(description) : null
}

/** Decodes the target with this description, and shows the plot. */
export async function useOnTarget(chosen: BoardDescription): Promise<void> {
  if (!target.value || !canUse.value) return
  const { path, sourceId } = target.value
  const description = settingsValues.parse(chosen)
  if (targetSource.value && targetPlace.value)
    await chooseForHandle(targetSource.value, targetPlace.value, { description })
  else if (path === undefined) await call(useBoard, { sourceId, description })
  else await openPath(path, { device: 'board', sourceId, settings: { description, rate: null } })
  layout.page = null
}
