import { computed } from 'vue'
import { useBoard } from '@shared/api/boards'
import type { SourceSummary } from '@shared/api/session'
import { settingsValues } from '@shared/api/sources'
import type { BoardDescription } from '@shared/protocols/board/description'
import { call } from '../../host/workbench'
import { layout } from '../../state/layout'
import { describedFile, openPath } from '../../state/open-file'
import { deviceOf, file, selectedSource, sources } from '../../state/session'

/** Where the editor's bytes come from: a live source, a source of the open file, or a file that is not open. */
export type Target = { sourceId: string; path?: undefined } | { sourceId?: string; path: string }

export const byteSources = computed(() =>
  file.value && file.value.format !== 'mcap' && file.value.format !== 'bytes'
    ? []
    : sources.value.filter(({ device }) => deviceOf(device)?.links.includes('serial')),
)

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

export const descriptionOf = (source: SourceSummary | undefined): BoardDescription | null =>
  (source?.settings.description as BoardDescription | undefined) ?? null

/** Decodes the target with this description, and shows the plot. */
export async function useOnTarget(chosen: BoardDescription): Promise<void> {
  if (!target.value) return
  const { path, sourceId } = target.value
  const description = settingsValues.parse(chosen)
  if (path === undefined) await call(useBoard, { sourceId, description })
  else await openPath(path, { device: 'board', sourceId, settings: { description, rate: null } })
  layout.page = null
}
