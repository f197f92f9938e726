import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import { UserError } from '@shared/util/errors'
import type { Cancel, Clock } from '../system/clock'
import { causeOf } from '../system/file-errors'
import { lockForWriting } from '../system/write-lock'
import { removeAnnotations, setAnnotationsAside } from './annotations'
import { type BytesEntry, type ControlEntry, type Entry, type SourceEntry, isOnSampleAxis } from './entry'
import {
  BYTES_ENCODING,
  CONTROL_TOPIC,
  FORMAT_VERSION,
  HEADER_METADATA,
  type RecordingSummary,
  SUMMARY_METADATA,
  TIMED_FORMAT_VERSION,
} from './mcap/layout'
import { abridged } from './mcap/abridged-source'
import { McapFile } from './mcap/mcap-file'

// A killed process may lose 0.5 s at most; this leaves room for a busy moment.
const FLUSH_SECONDS = 0.2
const REPEAT_SECONDS = 60
const SYNC_SECONDS = 1
const FLUSH_BYTES = 1024 * 1024
const LISTED_MARKERS = 200

export interface RecorderOptions {
  readonly path: string
  readonly replace: boolean
  readonly clock: Clock
  /** The session time that becomes second 0 of the file. */
  readonly origin: number
  /** Where the samples stood at that moment, which differs once a device's clock has drifted. */
  readonly sampleOrigin: number
  /** The wall-clock time of second 0, if that is not now. Null where it is not known. */
  readonly startedAtMs?: number | null
  /** The bytes have no arrival times, and must be decoded without any. */
  readonly untimed?: boolean
  readonly onFailure: (error: UserError) => void
  readonly warn?: (message: string) => void
}

/** Writes a session's entries to a recording as they happen. */
export class Recorder {
  readonly path: string
  readonly startedAtMs: number | null
  sampleOrigin: number
  seconds = 0
  failure: UserError | null = null
  private readonly unlock: Cancel
  private readonly file: McapFile
  private readonly startNs: bigint
  /** The opening entries of closed sources, which enter the file only if they are connected again. */
  private readonly leftOut = new Map<string, Entry[]>()
  private readonly controlChannel: number
  private readonly sources = new Map<string, { entry: SourceEntry; channels: Map<string, number> }>()
  private readonly markers = new Map<string, string>()
  private readonly timers: Cancel[]
  private note = ''
  private flushedAt = 0
  private syncing: Promise<void> | null = null

  constructor(readonly options: RecorderOptions) {
    const { startedAtMs = Date.now(), untimed } = options
    this.path = options.path
    this.sampleOrigin = options.sampleOrigin
    this.startedAtMs = startedAtMs
    this.startNs = BigInt(Math.max(0, startedAtMs ?? 0)) * 1_000_000n
    this.unlock = lockForWriting(options.path)
    let file: McapFile | undefined
    try {
      const overwrites = existsSync(options.path)
      this.file = file = new McapFile(options.path, options.replace)
      if (overwrites) removeAnnotations(options.path)
      else setAnnotationsAside(options.path)
      this.file.writeMetadata(HEADER_METADATA, {
        formatVersion: String(untimed ? FORMAT_VERSION : TIMED_FORMAT_VERSION),
        startNs: String(this.startNs),
        ...(untimed ? { arrivalTimes: 'none' } : {}),
      })
    } catch (error) {
      file?.close()
      this.unlock()
      throw new UserError(`Cannot record to ${options.path}: ${causeOf(error)}.`)
    }
    this.controlChannel = this.file.addChannel({ topic: CONTROL_TOPIC, messageEncoding: 'json', metadata: new Map() })
    this.timers = [
      options.clock.every(FLUSH_SECONDS, () => this.flush()),
      options.clock.every(REPEAT_SECONDS, () => this.repeatLongSettings()),
      options.clock.every(SYNC_SECONDS, () => this.sync()),
    ]
  }

  get size(): number {
    return this.file.size
  }

  /** Takes what is in force, so that the file decodes by itself. */
  begin(opening: readonly Entry[]): void {
    for (const entry of opening)
      if (entry.kind === 'link' && entry.state === 'closed') this.leftOut.set(entry.sourceId, [])
    for (const entry of opening) this.write(entry)
  }

  write(entry: Entry): void {
    if (this.failure || (this.leftOut.size > 0 && this.holdsBack(entry))) return
    if (entry.kind === 'bytes') this.writeBytes(entry)
    else this.writeControl(entry)
    // A port that delivers data continuously could starve the timer.
    if (this.file.pendingBytes >= FLUSH_BYTES || this.seconds - this.flushedAt >= 2 * FLUSH_SECONDS) this.flush()
  }

  /** Ends the file. Failures go to `onFailure`. */
  async close(): Promise<void> {
    for (const cancel of this.timers) cancel()
    this.attempt(() => {
      this.file.flush()
      this.file.writeMetadata(SUMMARY_METADATA, { summary: JSON.stringify(this.summary()) })
      this.file.writeEnding()
    })
    await this.syncing
    this.sync()
    await this.syncing
    this.file.close()
    this.unlock()
  }

  /** Whether a marker at this time, or with this id, belongs in the file. */
  holdsMarker(id: string, time = NaN): boolean {
    const inFile = time - this.sampleOrigin
    return this.markers.has(id) || (inFile >= 0 && inFile <= this.seconds)
  }

  /** The entry with its time on the file's axis. */
  asStored(entry: ControlEntry): ControlEntry {
    return { ...entry, time: entry.time - (isOnSampleAxis(entry) ? this.sampleOrigin : this.options.origin) }
  }

  private holdsBack(entry: Entry): boolean {
    const waiting = 'sourceId' in entry && this.leftOut.get(entry.sourceId)
    if (!waiting) return false
    if (entry.kind === 'source' || entry.kind === 'bytes') waiting.push(entry)
    if (entry.kind !== 'link' || entry.state !== 'open') return true
    this.leftOut.delete(entry.sourceId)
    for (const earlier of waiting) this.write({ ...earlier, time: entry.time })
    return false
  }

  private writeBytes({ sourceId, direction, port, time, bytes }: BytesEntry): void {
    const source = this.sources.get(sourceId)
    if (!source) return
    let channel = source.channels.get(direction + port)
    if (channel === undefined) {
      channel = this.file.addChannel({
        topic: `/${sourceId}/${direction}${port && `/${port}`}`,
        messageEncoding: BYTES_ENCODING,
        metadata: new Map(Object.entries({ direction, port, source: JSON.stringify(abridged(source.entry)) })),
      })
      source.channels.set(direction + port, channel)
    }
    this.file.addMessage(channel, this.logTime(time), bytes)
  }

  private writeControl(entry: ControlEntry): void {
    const stored = this.asStored(entry)
    if (stored.kind === 'source') this.sources.set(stored.sourceId, { entry: stored, channels: new Map() })
    if (stored.kind === 'marker') this.markers.set(stored.id, stored.label)
    if (stored.kind === 'marker-removed') this.markers.delete(stored.id)
    if (stored.kind === 'note') this.note = stored.text
    // These may lie ahead of the computer's clock, and must not delay the bytes that follow.
    const mayBeAhead = entry.kind === 'marker' || entry.kind === 'event'
    this.file.addMessage(
      this.controlChannel,
      this.logTime(mayBeAhead ? this.options.origin : entry.time),
      Buffer.from(JSON.stringify(stored)),
    )
  }

  /** The chunks leave them out, so damage to their one entry would cost them for the whole file. */
  private repeatLongSettings(): void {
    for (const { entry } of this.sources.values())
      if (!this.failure && abridged(entry) !== entry)
        this.file.addMessage(this.controlChannel, this.logTime(this.options.origin), Buffer.from(JSON.stringify(entry)))
  }

  /** Never falling, so that a reader which sorts by time keeps the order of the entries. */
  private logTime(time: number): bigint {
    this.seconds = Math.max(this.seconds, time - this.options.origin)
    return this.startNs + BigInt(Math.round(this.seconds * 1e6)) * 1000n
  }

  private summary(): RecordingSummary {
    const devices = [...new Set([...this.sources.values()].map(({ entry }) => entry.device))]
    return {
      duration: this.seconds,
      devices,
      note: this.note,
      markers: [...this.markers.values()].slice(0, LISTED_MARKERS),
    }
  }

  private flush(): void {
    this.flushedAt = this.seconds
    this.attempt(() => this.file.flush())
  }

  private sync(): void {
    if (this.syncing) return
    this.attempt(() => {
      if (!this.file.isDeleted) return
      this.file.restore()
      this.options.warn?.(`${basename(this.path)} was deleted while it was being recorded, and has been saved again.`)
    })
    this.syncing = this.file
      .sync()
      .catch((error: unknown) => this.fail(error))
      .finally(() => (this.syncing = null))
  }

  private attempt(write: () => void): void {
    try {
      if (!this.failure) write()
    } catch (error) {
      this.fail(error)
    }
  }

  private fail(error: unknown): void {
    if (this.failure) return
    this.failure = new UserError(
      `Recording stopped: ${causeOf(error)}. ${basename(this.path)} keeps what was written. Make room, then record again.`,
      { cause: error },
    )
    this.options.onFailure(this.failure)
  }
}
