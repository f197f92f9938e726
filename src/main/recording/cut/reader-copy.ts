import { type SampleTimes, SampleWatch } from './entry-feed'
import type { Entry } from '../entry'
import { Session } from '../session'

/** Decodes what a recording is given, as its reader will. Its samples' times show where the markers belong. */
export class ReaderCopy {
  private readonly session = new Session(undefined, { countOnly: true })
  private readonly watch = new SampleWatch(this.session)

  constructor(private readonly file: { readonly origin: number; readonly untimed?: boolean }) {}

  decode(entry: Entry): SampleTimes | null {
    const { origin, untimed } = this.file
    this.session.apply({ ...entry, time: untimed && entry.kind === 'bytes' ? NaN : Math.max(0, entry.time - origin) })
    return this.watch.samplesOf(entry)
  }

  close(): void {
    this.session.close()
  }
}
