import { onMended } from '../host/workbench'
import { errors } from '../state/errors'

/** An error goes when the user tries again and succeeds. One that the same action goes on from, as in a batch, stays. */
export function dropMendedErrors(): void {
  let seen: readonly string[] = []
  for (const type of ['pointerdown', 'keydown', 'input'])
    window.addEventListener(type, () => (seen = errors.value), true)
  onMended.add((message) => {
    if (seen.includes(message)) errors.value = errors.value.filter((shown) => shown !== message)
  })
}
