import { z } from 'zod'
import { command, topic } from './contract'

/** The raw bytes that the live bench holds, whether or not they are being recorded. */
export interface HistoryStatus {
  /** Whole seconds. */
  readonly seconds: number
  readonly capBytes: number
  /** The cap, not age, decides how far back it reaches. */
  readonly capped: boolean
  /** The sources with enough that no file holds to ask before it is dropped. */
  readonly unsaved: readonly { readonly sourceId: string; readonly seconds: number }[]
}

export const history = topic<HistoryStatus>('history', { seconds: 0, capBytes: 0, capped: false, unsaved: [] })

export interface SavedHistory {
  readonly path: string
  readonly name: string
  readonly seconds: number
  /** Says so if the span began before what is held. */
  readonly shortfall: string | null
}

/** Saves all that is held, or a span of the samples' axis, to the library. */
export const saveHistory = command(
  'history.save',
  z.object({ from: z.number().optional(), to: z.number().optional() }),
).returns<SavedHistory>()

/** Starts a recording that opens with all that is held. Gives its path. */
export const recordWithHistory = command('history.record', z.object({})).returns<string>()

/** Takes a closed source off the bench, with its channels and its part of the history. */
export const removeSource = command('sources.remove', z.object({ sourceId: z.string() })).returns()
