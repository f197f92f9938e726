import { onScopeDispose, type Ref, ref, watch } from 'vue'
import { sessionId } from './session'

const PAUSE_MS = 400

export interface TypedText {
  readonly text: Ref<string>
  /** For the field's `input` event. */
  readonly typed: () => void
  /** For its `change` event. */
  readonly flush: () => void
}

/** A field's text, which is saved at each pause in the typing and before the page or the field goes. */
export function useTypedText(stored: () => string, save: (text: string) => Promise<unknown>): TypedText {
  const text = ref(stored())
  let unsaved: { timer: number; session: number } | null = null
  /** Saved texts that the workbench has not sent back yet. They must not undo later typing. */
  let sent: string[] = []

  function flush(): void {
    if (!unsaved) return
    clearTimeout(unsaved.timer)
    const isSameSession = unsaved.session === sessionId.value
    unsaved = null
    if (!isSameSession) return void (text.value = stored())
    sent.push(text.value)
    void save(text.value)
  }

  function typed(): void {
    clearTimeout(unsaved?.timer)
    unsaved = { timer: window.setTimeout(flush, PAUSE_MS), session: sessionId.value }
  }

  watch(stored, (value) => {
    const isEcho = sent.includes(value)
    sent = isEcho ? sent.slice(sent.indexOf(value) + 1) : []
    if (!isEcho && !unsaved) text.value = value
  })
  window.addEventListener('beforeunload', flush)
  onScopeDispose(() => {
    window.removeEventListener('beforeunload', flush)
    flush()
  })
  return { text, typed, flush }
}
