import { z } from 'zod'
import { DescriptionError } from './description'
import { layoutOf } from './layout'

/** A description as a device's setting: any JSON object that is a valid one. */
export const descriptionSetting = z.record(z.string(), z.json()).superRefine((value, context) => {
  try {
    layoutOf(value)
  } catch (error) {
    if (!(error instanceof DescriptionError)) throw error
    context.addIssue(error.message)
  }
})
