import { computed } from 'vue'
import { cursorSpan } from '../../plot/plot-state'
import { history, saveHistory } from '../../state/history'
import { file } from '../../state/session'

export const canSaveSeen = computed(() => !file.value && history.value.seconds > 0)

/** The span between the cursors if both are placed, else all that is held. */
export async function saveSeen(): Promise<void> {
  if (canSaveSeen.value) await saveHistory(cursorSpan.value)
}
