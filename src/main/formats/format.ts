import type { OpenOptions } from '@shared/api/files'
import type { Channel } from '../recording/channel'
import type { Session } from '../recording/session'
import type { Job } from '../system/job'

export interface InputFile {
  readonly path: string
  readonly name: string
  /** In lower case, with its dot. */
  readonly extension: string
  readonly size: number
  /** The first 64 kB. */
  readonly head: Uint8Array
  /** All of it, where it was made in memory from the file at `path`, as the text of a sheet is. */
  readonly content?: Uint8Array
}

/** How confident an importer is about a file. The most confident one reads it. */
export const Match = {
  none: 0,
  /** Any bytes, given a device to decode them. */
  fallback: 1,
  /** Looks like text that a general reader may make sense of. */
  plausible: 2,
  /** Lines as a sketch prints them, which a general reader would take for a table. */
  printed: 2.5,
  /** Has the layout of this format, or is a log of the device that was asked for. */
  likely: 3,
  /** Has this format's signature. */
  certain: 4,
} as const
export type Match = (typeof Match)[keyof typeof Match]

export interface Importer {
  /** The `format` that `info` prints, unless `read` sets a more exact one on the session. */
  readonly id: string
  detect(file: InputFile, options: OpenOptions): Match
  /** The other files that `read` takes into account, as far as they exist. */
  companions?(file: InputFile): Promise<InputFile[]>
  /**
   * Streams the file into the session: samples through `session.addImport`, or a device's bytes through
   * `addLoggedSource`. `options.rate` is applied by the session. Throws a `UserError` that names the cause.
   */
  read(file: InputFile, session: Session, options: OpenOptions, job: Job): Promise<void>
}

/** Points found on a channel, such as beats. */
export interface ChannelMarks {
  readonly channel: Channel
  /** `beat` or `breath`. */
  readonly kind: string
  readonly times: Float64Array
}

export interface ExportRequest {
  readonly session: Session
  /** The file that the session came from or is being recorded to. */
  readonly sourcePath: string | null
  readonly channels: readonly Channel[]
  /** The span, on the session's axis, ends included. Infinite for everything. */
  readonly from: number
  readonly to: number
  /** Finds the beats and breaths within the span, for formats that hold them. */
  readonly marks: () => Promise<readonly ChannelMarks[]>
  readonly path: string
  /** Call it before writing any file beside `path`. It throws if that file may not be replaced. */
  readonly claim: (path: string) => void
  readonly warn: (message: string) => void
}

/** Finds the beats, breaths or the like within an export's span. */
export type MarkFinder = (
  span: Pick<ExportRequest, 'session' | 'channels' | 'from' | 'to'>,
  job: Job,
) => Promise<ChannelMarks[]>

export interface Exporter {
  /** With its dot. */
  readonly extension: string
  readonly title: string
  /** The format holds only evenly spaced samples. */
  readonly needsRate?: boolean
  /** Gives the paths written. */
  write(request: ExportRequest, job: Job): Promise<string[]>
}
