import { plural } from '@shared/util/format'
import type { Channel } from '../../recording/channel'
import type { Session } from '../../recording/session'
import { type Cancel, systemClock } from '../../system/clock'
import { eventJson } from '../../features/traffic/event-lines'
import { print, warn, whenReaderLeaves } from './output'

const PRINT_SECONDS = 0.02
const MAX_WAITING_EVENTS = 100_000
const LINE_SAMPLES = 4096

const seconds = (time: number): number => Number(time.toFixed(9))

/** Prints a live session's samples and events as JSON lines. A slow reader delays them, and never the acquisition. */
export class LivePrinter {
  readerLeft = false
  stop: Cancel = () => {}
  private session: Session | null = null
  private readonly printed = new Map<Channel, number>()
  private readonly events: string[] = []
  private droppedEvents = 0
  private printing: Promise<void> | null = null

  start(session: Session): void {
    this.session = session
    session.events.divertTo = (event, sourceId) => {
      if (this.events.length < MAX_WAITING_EVENTS) this.events.push(eventJson(event, seconds(event.time), sourceId))
      else this.droppedEvents++
    }
    whenReaderLeaves(() => (this.readerLeft = true))
    this.stop = systemClock.every(PRINT_SECONDS, () => {
      this.printing ??= this.printNew().finally(() => (this.printing = null))
    })
  }

  async finish(): Promise<void> {
    this.stop()
    await this.printing
    await this.printNew()
  }

  private async printNew(): Promise<void> {
    for (let lines = this.nextLines(); lines.length > 0 && !this.readerLeft; lines = this.nextLines())
      await print(lines.join('\n'))
  }

  private nextLines(): string[] {
    if (this.droppedEvents > 0) warn(`The output is read too slowly: ${plural(this.droppedEvents, 'event')} left out.`)
    this.droppedEvents = 0
    this.session?.formulas.step()
    return [...this.events.splice(0), ...(this.session?.channels.flatMap((channel) => this.nextSamples(channel)) ?? [])]
  }

  private nextSamples(channel: Channel): string[] {
    const printed = this.printed.get(channel) ?? 0
    const from = Math.max(printed, channel.samples.firstKept)
    if (from > printed)
      warn(`The output is read too slowly: ${plural(from - printed, 'sample')} of ${channel.name} left out.`)
    const [block] = channel.blocks(from, channel.length, LINE_SAMPLES)
    if (!block) return []
    const end = from + block.values.length
    this.printed.set(channel, end)
    const isEven = channel.samples.timeline.stretches[channel.stretchOf(from)].rate !== null
    const line = {
      type: 'samples',
      channel: channel.name,
      unit: channel.unit,
      time: seconds(channel.timeAt(from)),
      sampleRate: block.sampleRate,
      values: [...block.values],
      times: isEven ? undefined : [...channel.times(from, end)].map(seconds),
    }
    return [JSON.stringify(line)]
  }
}
