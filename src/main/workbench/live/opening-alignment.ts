import { isStreamed } from '../../recording/cut/cutter'
import { SampleWatch } from '../../recording/cut/entry-feed'
import { ReaderCopy } from '../../recording/cut/reader-copy'
import type { Entry } from '../../recording/entry'
import type { Recorder } from '../../recording/recorder'
import type { Session } from '../../recording/session'

const PATIENCE_SECONDS = 10

/**
 * A reader starts the samples where their first bytes arrived, which a busy computer makes late. This finds that start,
 * so that markers are stored on their samples.
 */
export class OpeningAlignment {
  private readonly watch: SampleWatch
  private copy: ReaderCopy | null

  constructor(
    session: Session,
    private readonly recorder: Recorder,
    opening: readonly Entry[],
  ) {
    this.watch = new SampleWatch(session)
    this.copy = new ReaderCopy(recorder.options)
    for (const entry of opening) if (isStreamed(entry)) this.copy.decode(entry)
  }

  /** Call it once the session has applied the entry. */
  take(entry: Entry): void {
    if (!this.copy || !isStreamed(entry)) return
    const [original, copied] = [this.watch.samplesOf(entry), this.copy.decode(entry)]
    if (original && copied) this.recorder.sampleOrigin = original.last - copied.last
    if ((original && copied) || this.recorder.seconds > PATIENCE_SECONDS) this.end()
  }

  end(): void {
    this.copy?.close()
    this.copy = null
  }
}
