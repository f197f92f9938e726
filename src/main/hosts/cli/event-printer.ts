import type { EmittedEvent } from '@shared/model/packed-event'
import { eventText, secondsFrom } from '../../features/traffic/event-lines'
import { JsonLines } from '../../features/traffic/json-lines'
import type { Session } from '../../recording/session'
import { Job } from '../../system/job'
import { print, printPlain, warn } from './output'

// Times count from the first sample, so events are held until that is known: until the samples are well under way,
// or until so many events have come without one that there will hardly be any.
const SETTLED_SAMPLES = 10_000
const MAX_HELD_EVENTS = 10_000

/** Prints a file's events while it is read. As the import's job, it pauses the import when the output is read slowly. */
export class EventPrinter extends Job {
  private session: Session | null = null
  private origin: number | null = null
  private readonly lines: string[] = []
  private readonly jsonLines = new JsonLines()

  constructor(private readonly json: boolean) {
    super()
  }

  readonly follow = (session: Session): void => void (this.session = session)

  override async checkpoint(progress?: number): Promise<void> {
    const { channels = [], events } = this.session ?? {}
    if (channels.some(({ length }) => length >= SETTLED_SAMPLES) || (events?.length ?? 0) >= MAX_HELD_EVENTS)
      this.start()
    await this.flush()
    await super.checkpoint(progress)
  }

  async finish(): Promise<void> {
    this.start()
    await this.flush()
    const first = (this.session?.origin ?? 0) - (this.origin ?? 0)
    if (first !== 0)
      warn(`The first sample comes late in the file. By the times above, it is at ${first.toFixed(6)} s.`)
  }

  private start(): void {
    if (!this.session || this.origin !== null) return
    const { events, origin } = this.session
    const take = (event: EmittedEvent, sourceId: string): void => {
      const time = secondsFrom(origin, event.time)
      if (this.json) this.jsonLines.add(event, time, sourceId)
      else this.lines.push(eventText(event, time))
    }
    this.origin = origin
    for (let index = 0; index < events.length; index++) take(events.emittedAt(index), events.groupAt(index).sourceId)
    events.divertTo = take
  }

  private async flush(): Promise<void> {
    if (this.lines.length > 0) await print(this.lines.splice(0).join('\n'))
    for (const piece of this.jsonLines.take()) await printPlain(piece)
  }
}
