import { UserError } from '@shared/util/errors'
import { formatClock } from '@shared/util/format'
import { type Cutter, isStreamed, writeCut } from '../../recording/cut/cutter'
import { type EntryFeed, SampleWatch, SESSION_START, type TakeEntry } from '../../recording/cut/entry-feed'
import { type Cut, type EntryRange, findRange } from '../../recording/cut/entry-range'
import type { Entry } from '../../recording/entry'
import { sourcesInForce } from '../../recording/in-force'
import type { Recorder } from '../../recording/recorder'
import type { Session } from '../../recording/session'
import { PageFile } from '../../recording/store/page-file'
import type { Job } from '../../system/job'
import { EntryLog } from './entry-log'
import { UnsavedSpans } from './unsaved-spans'

/** A place in the log from which decoding can start. */
type Checkpoint = EntryFeed['start'] & { readonly position: number }

export interface SavedSpan {
  readonly seconds: number
  /** Says so if the span began before what is held. */
  readonly shortfall: string | null
}

const HELD_SECONDS = 30 * 60
const CHECKPOINT_SECONDS = 5
const CHECKPOINTS_PER_CAP = 64
// The ring is larger than the cap, so that the oldest bytes outlast the time that it takes to save them.
const RING_SHARE = 1.2
// Pages that a full disk refuses wait in memory, which has room for twice this.
const CAP_WITHOUT_DISK = 32e6

/** The latest raw entries of the live session, recorded or not, ready to be cut into a recording. */
export class History {
  /** The cap, not age, decides how far back it reaches. */
  capped = false
  private readonly pages: PageFile
  private readonly log: EntryLog
  private readonly watch: SampleWatch
  private readonly unsaved = new UnsavedSpans()
  private readonly checkpoints: Checkpoint[] = [{ ...SESSION_START, position: 0 }]
  /** Where in the log each source's bytes begin. */
  private readonly sourceStarts = new Map<string, number>()
  private readers = 0

  constructor(
    private readonly session: Session,
    folder: string,
    public capBytes: number,
  ) {
    this.pages = PageFile.temporary(folder, capBytes * RING_SHARE)
    this.pages.onWriteError = () => (this.capBytes = Math.min(capBytes, CAP_WITHOUT_DISK))
    this.log = new EntryLog(this.pages)
    this.watch = new SampleWatch(session)
    session.onClose.add(() => this.closeIfUnused())
  }

  /** The arrival time from which all is held. */
  get startTime(): number {
    return this.checkpoints[0].time
  }

  get seconds(): number {
    return Math.max(0, this.session.lastArrival - this.startTime)
  }

  /** When the held sample at `time` arrived, to within the time between two checkpoints. */
  arrivalOf(time: number): number {
    const at = this.checkpoints.findLastIndex(({ sampleTime }) => sampleTime < time)
    if (at < 0) return this.startTime
    const before = this.checkpoints[at]
    const latest = this.checkpoints.at(at + 1)?.time ?? this.session.lastArrival
    return Math.min(latest, before.time + Math.max(0, time - Math.max(0, before.sampleTime)))
  }

  /** How much of a source is held here and in no file. */
  unsavedSeconds(sourceId: string): number {
    return this.unsaved.secondsSince(sourceId, this.startTime)
  }

  /** Call it once the session has applied the entry. */
  add(entry: Entry, isRecorded: boolean): void {
    if (!isStreamed(entry)) return
    this.log.add(entry, this.watch.samplesOf(entry))
    if (entry.kind === 'source' && !this.sourceStarts.has(entry.sourceId)) this.addSource(entry.sourceId, entry.time)
    if (entry.kind !== 'bytes') return
    if (isRecorded) this.unsaved.interrupt()
    else if (entry.direction === 'rx') this.unsaved.add(entry.sourceId, entry.time)
    const latest = this.checkpoints[this.checkpoints.length - 1]
    const isLarge = this.log.end - latest.position >= this.capBytes / CHECKPOINTS_PER_CAP
    if (isLarge || entry.time - latest.time >= CHECKPOINT_SECONDS) this.addCheckpoint(entry.time)
  }

  /** Drops the time in which only that source was there, which a saved file would otherwise hold as an empty start. */
  forget(sourceId: string): void {
    const { checkpoints, sourceStarts } = this
    sourceStarts.delete(sourceId)
    const needed = Math.min(...sourceStarts.values())
    while (checkpoints.length > 1 && checkpoints[1].position <= needed) checkpoints.shift()
  }

  /** Writes a span of the samples' axis as a recording. */
  save(path: string, from: number, to: number, job: Job): Promise<SavedSpan> {
    return this.whileOpen(async () => {
      const cut = this.cut(from, to)
      const heldFrom = this.checkpoints[0].sampleTime
      const held = `The bytes are held only from ${formatClock(Math.max(0, heldFrom))}`
      const range = await findRange(cut, job)
      if (!range)
        throw new UserError(
          to < heldFrom ? `${held}, and the span ends before that.` : 'No bytes arrived in that time.',
        )
      const seconds = await writeCut(cut, range, path, job)
      this.unsaved.remove(range.origin, range.origin + seconds)
      return { seconds, shortfall: from < heldFrom ? `${held}, so the recording starts there.` : null }
    })
  }

  /** Writes all that is held, and what arrives meanwhile. `goOn` runs when nothing is left, before the next entry. */
  catchUp(open: (cut: Cut, range: EntryRange) => Cutter, goOn: (recorder: Recorder) => void, job: Job): Promise<void> {
    return this.whileOpen(async () => {
      const [start] = this.checkpoints
      const cutter = open(this.cut(-Infinity, Infinity), {
        first: 0,
        last: Infinity,
        origin: start.time,
        untimed: false,
      })
      try {
        for (let at = start.position; at < this.log.end;) {
          at = this.log.readSome(at, this.log.end, cutter.take)
          if (at < this.log.end) await job.checkpoint((at - start.position) / (this.log.end - start.position))
        }
        if (this.session.closed) throw new UserError('The bench was cleared before the recording had caught up.')
        cutter.finish()
        if (cutter.recorder.failure) throw cutter.recorder.failure
        goOn(cutter.recorder)
        this.unsaved.remove(start.time, Infinity)
      } catch (error) {
        await cutter.recorder.close()
        throw error
      } finally {
        cutter.release()
      }
    })
  }

  private cut(from: number, to: number): Cut {
    const { checkpoints, log } = this
    // One further back, so that the decoders have settled by the time the span begins.
    const start = checkpoints[Math.max(0, checkpoints.findLastIndex(({ sampleTime }) => sampleTime < from) - 1)]
    const { end } = log
    async function read(take: TakeEntry, job: Job): Promise<void> {
      for (let at = start.position; at < end;) {
        at = log.readSome(at, end, take)
        await job.checkpoint((at - start.position) / (end - start.position))
      }
    }
    return { shown: this.session, feed: { start, read }, from, to }
  }

  private addSource(sourceId: string, now: number): void {
    if (this.sourceStarts.size > 0) this.addCheckpoint(now)
    this.sourceStarts.set(sourceId, this.log.end)
  }

  private addCheckpoint(now: number): void {
    const { checkpoints, session } = this
    const position = this.log.end
    // A start time is stored in whole milliseconds.
    const time = Math.floor(now * 1000) / 1000
    checkpoints.push({ position, time, sampleTime: session.end, sources: sourcesInForce(session, time) })
    while (checkpoints.length > 1) {
      const isOld = time - checkpoints[1].time >= HELD_SECONDS
      if (!isOld && position - checkpoints[0].position <= this.capBytes) break
      this.capped = !isOld
      checkpoints.shift()
    }
  }

  /** A new session may take this one's place while it is being saved. */
  private async whileOpen<Result>(work: () => Promise<Result>): Promise<Result> {
    this.readers++
    try {
      return await work()
    } finally {
      this.readers--
      this.closeIfUnused()
    }
  }

  private closeIfUnused(): void {
    if (this.session.closed && this.readers === 0) this.pages.close()
  }
}
