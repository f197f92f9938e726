import { shallowRef } from 'vue'
import { Cancelled } from '@shared/util/errors'

export interface Question {
  readonly title: string
  readonly text: string
  /** The label of the button that goes ahead. */
  readonly action: string
  /** The label of a second one, which goes ahead and loses nothing. */
  readonly safeAction?: string
}

type Answer = 'action' | 'safe'

export const question = shallowRef<(Question & { readonly answer: (answer: Answer | null) => void }) | null>(null)

/** Asks in a dialog. Throws `Cancelled`, which the window does not show, unless the user agrees. */
export async function askFirst(asked: Question): Promise<Answer> {
  const given = await new Promise<Answer | null>((answer) => (question.value = { ...asked, answer }))
  question.value = null
  if (!given) throw new Cancelled()
  return given
}
