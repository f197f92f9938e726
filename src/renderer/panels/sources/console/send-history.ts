import { ref, type Ref } from 'vue'
import { clamp } from '@shared/util/clamp'

const KEPT = 100
const history = ref<string[]>([])

/** What was sent before, stepped through with the arrow keys as in a shell. */
export function useSendHistory(draft: Ref<string>) {
  let back = 0
  return {
    remember(text: string): void {
      if (text !== '') history.value = [...history.value.filter((old) => old !== text), text].slice(-KEPT)
      back = 0
    },
    step(direction: number): void {
      back = clamp(back + direction, 0, history.value.length)
      draft.value = history.value[history.value.length - back] ?? ''
    },
  }
}
