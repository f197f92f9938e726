import { watch } from 'vue'
import { notConnected } from '@shared/api/sources'
import { onMended } from '../host/workbench'
import { errors } from '../state/errors'
import { sources } from '../state/session'

/**
 * An error goes when the user tries again and succeeds, or when the link that it missed is back. One that the same
 * action goes on from, as in a batch, stays.
 */
export function dropMendedErrors(): void {
  let seen: readonly string[] = []
  for (const type of ['pointerdown', 'keydown', 'input'])
    window.addEventListener(type, () => (seen = errors.value), true)
  onMended.add((message) => {
    if (seen.includes(message)) errors.value = errors.value.filter((shown) => shown !== message)
  })
  watch(sources, (all) => {
    const isBack = (shown: string): boolean => {
      const named = all.filter(({ label }) => shown.endsWith(notConnected(label)))
      return named.length > 0 && named.every(({ link }) => link?.state === 'open')
    }
    if (errors.value.some(isBack)) errors.value = errors.value.filter((shown) => !isBack(shown))
  })
}
