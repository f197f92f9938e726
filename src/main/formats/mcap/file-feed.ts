import type { OpenOptions } from '@shared/api/files'
import { formatClock } from '@shared/util/format'
import { type EntryFeed, SampleWatch, SESSION_START, type TakeEntry } from '../../recording/cut/entry-feed'
import type { Entry } from '../../recording/entry'
import { Session } from '../../recording/session'
import type { Job } from '../../system/job'
import type { InputFile } from '../format'
import { importerFor } from '../import-file'
import { readRecording } from './read-recording'

// A capture is read in large pieces, and a span can only end where a piece does.
const PIECE_BYTES = 512

/** Passes on every entry that an importer applies. */
class TappedSession extends Session {
  private readonly watch = new SampleWatch(this)

  constructor(
    private readonly take: TakeEntry,
    forcedRate: number | undefined,
  ) {
    super(undefined, { forcedRate, countOnly: true })
  }

  override apply(entry: Entry): void {
    const isStream =
      entry.kind === 'bytes' && !entry.port && !this.sources.get(entry.sourceId)?.entry?.link.keepsPackets
    if (!isStream || !Number.isNaN(entry.time) || entry.bytes.length <= PIECE_BYTES) return this.pass(entry)
    for (let at = 0; at < entry.bytes.length; at += PIECE_BYTES)
      this.pass({ ...entry, bytes: entry.bytes.subarray(at, at + PIECE_BYTES) })
  }

  private pass(entry: Entry): void {
    super.apply(entry)
    this.take(entry, this.watch.samplesOf(entry))
  }
}

/** The entries of a recording, or of any other file that holds a device's bytes. */
export class FileFeed implements EntryFeed {
  readonly start = SESSION_START
  /** Where the file is damaged or cut, in arrival time. */
  readonly losses = new Map<string, { readonly time: number; readonly isEnd: boolean }>()

  constructor(
    private readonly file: InputFile,
    private readonly options: OpenOptions,
  ) {}

  async read(take: TakeEntry, job: Job): Promise<void> {
    const { file, options } = this
    const session = new TappedSession(take, options.rate)
    const importer = importerFor(file, options)
    try {
      await (importer.id === 'mcap' ? this.readRecording(session, job) : importer.read(file, session, options, job))
    } finally {
      session.close()
    }
  }

  private async readRecording(session: Session, job: Job): Promise<void> {
    // A lost link breaks the stream as the damage did, so the gap stays a gap.
    const damage = (time: number): void => {
      const message = `The original was damaged at ${formatClock(time, 1)}, and what it held there is missing.`
      this.losses.set(message, { time, isEnd: false })
      for (const sourceId of session.sources.keys())
        session.apply({ kind: 'link', time, sourceId, state: 'lost', message })
    }
    const reader = await readRecording(this.file, this.options, { entry: (entry) => session.apply(entry), damage }, job)
    const time = session.lastArrival
    if (reader.cut)
      this.losses.set(`The original was cut short at ${formatClock(time, 1)}, and what followed is missing.`, {
        time,
        isEnd: true,
      })
  }
}
