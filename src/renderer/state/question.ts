import { shallowRef } from 'vue'
import { Cancelled } from '@shared/util/errors'

export interface Question {
  readonly title: string
  readonly text: string
  /** The label of the button that goes ahead. */
  readonly action: string
}

export const question = shallowRef<(Question & { readonly answer: (agreed: boolean) => void }) | null>(null)

/** Asks in a dialog. Throws `Cancelled`, which the window does not show, unless the user agrees. */
export async function askFirst(asked: Question): Promise<void> {
  const agreed = await new Promise<boolean>((answer) => (question.value = { ...asked, answer }))
  question.value = null
  if (!agreed) throw new Cancelled()
}
