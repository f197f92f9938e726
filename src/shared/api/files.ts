import { z } from 'zod'
import { command, topic } from './contract'
import { settingsValues } from './sources'

export const openOptions = z.object({
  /** Decode the bytes as this device's. */
  device: z.string().optional(),
  /** Settings for the decoder, over the recorded ones. */
  settings: settingsValues.optional(),
  /** Limits `device` and `settings` to one source of a recording. */
  sourceId: z.string().optional(),
  /** The sample rate, where the file has none or a wrong one. */
  rate: z.number().positive().max(1e9).optional(),
  /** The user's corrections to what an importer guessed, in that importer's own shape. */
  format: settingsValues.optional(),
})
export type OpenOptions = z.infer<typeof openOptions>

/** The warning for a file whose channels have no times. The window asks for the rate instead of showing it. */
export const NO_RATE_WARNING = 'The file gives no sample rate and no times. State the rate (--rate) to get a time axis.'

export interface LibraryItem {
  readonly path: string
  readonly name: string
  readonly bytes: number
  readonly modifiedMs: number
  readonly duration: number | null
  readonly devices: readonly string[]
  readonly note: string
  readonly markers: readonly string[]
  readonly state: 'complete' | 'incomplete' | 'recording'
}

export interface ExportFormat {
  readonly extension: string
  readonly title: string
}

export const exportFormats = topic<readonly ExportFormat[]>('files.exportFormats', [])

const path = z.string().min(1).max(4096)
export const openFile = command('files.open', z.object({ path, options: openOptions.default({}) })).returns()
/** Opens pasted text as if it were a file. */
export const openText = command(
  'files.openText',
  z.object({ text: z.string().max(8_000_000), options: openOptions.default({}) }),
).returns()
export const closeFile = command('files.close', z.object({})).returns()
export const listLibrary = command('library.list', z.object({})).returns<LibraryItem[]>()
export const renameRecording = command('library.rename', z.object({ path, name: z.string().min(1).max(200) })).returns()
/** Deletes a recording of the library for good, with its notes and its cache. */
export const deleteRecording = command('library.delete', z.object({ path })).returns()
/** A free path in the data folder, for a host that has no save dialog. */
export const exportPath = command('files.exportPath', z.object({ name: z.string().max(300) })).returns<string>()

/** Gives the paths that were written. */
export const exportSession = command(
  'files.export',
  z.object({
    path,
    channelIds: z.array(z.string()).optional(),
    from: z.number().optional(),
    to: z.number().optional(),
  }),
).returns<string[]>()
