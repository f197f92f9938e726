import { ref } from 'vue'
import { Cancelled, messageOf, UserError } from '@shared/util/errors'

const MAX_SHOWN = 3

/** Failures of the user's own actions, until they are dismissed. */
export const errors = ref<string[]>([])

export function showError(error: unknown): void {
  const message = messageOf(error)
  if (!(error instanceof UserError)) console.error(error)
  if (message !== new Cancelled().message)
    errors.value = [...errors.value.filter((shown) => shown !== message), message].slice(-MAX_SHOWN)
}
