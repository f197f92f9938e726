import { z } from 'zod'
import type { Reading } from '../model/reading'
import { topic } from './contract'

/** Names a reading in a way that stays valid across connections. It is stored, in alarms and in logs. */
export const valueKey = z.object({
  device: z.string().max(64),
  simulated: z.boolean(),
  /** The port or address. It only tells two devices of one kind apart. */
  link: z.string().max(4096),
  /** The reading's id less its source: the channel's declared name and the quantity. */
  name: z.string().max(4096),
})
export type ValueKey = z.infer<typeof valueKey>

/** A reading of a connected device, which alarms and logs can watch. */
export interface LiveValue {
  readonly key: ValueKey
  /** The device and its link, in words. */
  readonly origin: string
  readonly reading: Reading
}

/** Of the live bench, whichever session the window shows. */
export const liveValues = topic<readonly LiveValue[]>('liveValues', [])
