import type { Job } from '../../system/job'
import type { Channel } from '../channel'
import type { Entry } from '../entry'
import type { Session } from '../session'

/** The times of the first and last samples that an entry gave. They are on the samples' axis; its own is its arrival. */
export interface SampleTimes {
  readonly first: number
  readonly last: number
}

export type TakeEntry = (entry: Entry, samples: SampleTimes | null) => void

/** The entries behind a session, from a file or from the live history. Every reading gives the same ones. */
export interface EntryFeed {
  /** The arrival time at which it starts, where the samples stood then, and the sources in force. */
  readonly start: { readonly time: number; readonly sampleTime: number; readonly sources: Entry[] }
  read(take: TakeEntry, job: Job): Promise<void>
}

export const SESSION_START: EntryFeed['start'] = { time: 0, sampleTime: -Infinity, sources: [] }

/** Tells which samples each entry gave to a session. */
export class SampleWatch {
  private readonly lengths = new WeakMap<Channel, number>()

  constructor(private readonly session: Session) {}

  /** Call it after each entry is applied. */
  samplesOf(entry: Entry): SampleTimes | null {
    if (!('sourceId' in entry)) return null
    if (Number.isNaN(entry.time)) this.session.sources.get(entry.sourceId)?.passOnSamples()
    let fastest: Channel | null = null
    let mostAdded = 0
    let last = -Infinity
    for (const channel of this.session.channels) {
      if (channel.sourceId !== entry.sourceId) continue
      const added = channel.length - (this.lengths.get(channel) ?? 0)
      if (added <= 0) continue
      this.lengths.set(channel, channel.length)
      last = Math.max(last, channel.lastTime)
      if (added > mostAdded) [fastest, mostAdded] = [channel, added]
    }
    return fastest && { first: fastest.timeAt(fastest.length - mostAdded), last }
  }
}
