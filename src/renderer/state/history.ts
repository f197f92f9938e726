import { shallowRef } from 'vue'
import * as api from '@shared/api/history'
import { clearBench } from '@shared/api/session'
import { formatClock } from '@shared/util/format'
import { call, useTopic } from '../host/workbench'
import { askFirst } from './question'

export const history = useTopic(api.history)

/** The latest save, while the window tells of it. */
export const lastSaved = shallowRef<api.SavedHistory | null>(null)

/** Saves a span of the live bench, or all that it holds. */
export async function saveHistory(span: { from: number; to: number } | null = null): Promise<void> {
  lastSaved.value = await call(api.saveHistory, { ...span })
}

/** Offers to save what no file holds, of one source or of all, before `cause` drops it. */
export async function askBeforeDropping(cause: string, sourceId?: string): Promise<void> {
  const unsaved = history.value.unsaved.filter((source) => source.sourceId === (sourceId ?? source.sourceId))
  if (unsaved.length === 0) return
  const seconds = Math.max(...unsaved.map((source) => source.seconds))
  const answer = await askFirst({
    title: 'Save what you watched?',
    text: `${formatClock(seconds)} of what you watched is in no recording. ${cause} drops it.`,
    action: 'Discard it',
    safeAction: 'Save it',
  })
  if (answer === 'safe') await saveHistory()
}

export async function clearLiveBench(): Promise<void> {
  await askBeforeDropping('Clearing the bench')
  await call(clearBench, {})
}

export async function removeSource(sourceId: string): Promise<void> {
  await askBeforeDropping('Removing the source', sourceId)
  await call(api.removeSource, { sourceId })
}
