import { z } from 'zod'
import { settingsValues } from '@shared/api/sources'
import { BOARD_LIMITS, type BoardDescription } from '@shared/protocols/board/description'
import { atRate, type BoardLayout, layoutOf } from '@shared/protocols/board/layout'
import { descriptionSetting } from '@shared/protocols/board/setting'

/** The description is a setting, so it travels in the recording and can be replaced on reading. */
export const boardSettings = (shipped: BoardDescription | null) =>
  z.object({
    description: descriptionSetting.nullable().default(shipped && settingsValues.parse(shipped)),
    rate: z.number().min(1e-4).max(BOARD_LIMITS.rate).nullable().default(null).meta({
      title: 'Sample rate',
      unit: 'Hz',
      description: 'Of the fastest channel, if it is not that of the description.',
    }),
  })
export type BoardSettings = z.infer<ReturnType<typeof boardSettings>>

/** Null while there is no description. */
export function layoutFor({ description, rate }: BoardSettings): BoardLayout | null {
  const layout = description && layoutOf(description)
  return layout && rate !== null ? atRate(layout, rate) : layout
}
