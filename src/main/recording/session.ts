import { tmpdir } from 'node:os'
import type { ChannelSetup, ChannelSpec } from '@shared/model/channel'
import type { EventOf, Marker } from '@shared/model/event'
import { UserError } from '@shared/util/errors'
import { formatClock } from '@shared/util/format'
import { causeOf } from '../system/file-errors'
import { Listeners } from '../system/listeners'
import { Channel } from './channel'
import { type ControlEntry, type Entry, isAmongCommands, isOnSampleAxis } from './entry'
import { Formulas } from './math/formulas'
import { Source } from './source'
import { EventLog } from './store/event-log'
import { PageFile } from './store/page-file'
import { Samples, type SamplesOptions } from './store/samples'

declare module '@shared/model/event' {
  interface DeclaredEvents {
    session: EventOf<'link', { state: 'open' | 'lost' | 'closed'; message: string }>
  }
}

export const MAX_CHANNELS = 512
const MAX_WARNINGS = 50

let sessionCount = 0

/** A spec that holds for the samples so far and for those to come, as after a change of gain. */
function widened(old: ChannelSpec, next: ChannelSpec): ChannelSpec {
  const sameSteps =
    old.quantisation?.gain === next.quantisation?.gain && old.quantisation?.offset === next.quantisation?.offset
  const range =
    old.range && next.range && ([Math.min(old.range[0], next.range[0]), Math.max(old.range[1], next.range[1])] as const)
  return { ...next, range, quantisation: sameSteps ? next.quantisation : undefined }
}

/** Sources on one time axis and all that they decode to. Live and replay both build it through `apply`. */
export class Session {
  readonly id = ++sessionCount
  readonly sources = new Map<string, Source>()
  readonly channels: Channel[] = []
  readonly markers = new Map<string, Marker>()
  readonly setups = new Map<string, ChannelSetup>()
  readonly warnings: string[] = []
  readonly formulas: Formulas = new Formulas(this)
  readonly events: EventLog
  readonly onClose = new Listeners()
  format = 'live'
  /** False for a file that was cut short or is damaged. */
  complete = true
  /** The wall-clock time of second 0, in milliseconds since 1970. */
  startedAtMs: number | null = null
  note = ''
  /** What an importer found or guessed, for its panel. It must survive JSON. */
  details: unknown = null
  /** The time of the latest bytes. */
  lastArrival = 0
  /** Counts up whenever a marker is added, changed or removed. */
  markerChanges = 0
  closed = false

  constructor(
    readonly pages = PageFile.temporary(tmpdir()),
    private readonly sampleOptions: SamplesOptions = {},
  ) {
    this.events = new EventLog(pages)
    pages.onWriteError = (error) =>
      this.warn(`Decoded data cannot be cached (${causeOf(error)}), so older parts of the plot may go missing.`)
  }

  /** The time of the first sample, from which exports and the command line count. A minor channel does not set it. */
  get origin(): number {
    const starts = this.channels
      .filter(({ length, spec }) => length > 0 && !spec.minor)
      .map((channel) => channel.firstTime)
    return starts.length > 0 ? Math.min(...starts) : 0
  }

  /** From when all is still there, in a session that drops its oldest data. */
  get keptFrom(): number {
    const cut = this.channels.filter(({ samples, computed }) => samples.firstKept > 0 && !computed)
    return Math.max(0, ...cut.map((channel) => channel.timeAt(channel.samples.firstKept)))
  }

  /** The time of the last sample or, where there are none, of the last bytes. */
  get end(): number {
    let end = -Infinity
    for (const channel of this.channels) if (channel.length > 0) end = Math.max(end, channel.lastTime)
    const hasSignal = this.channels.some(({ length, spec }) => length > 0 && !spec.minor)
    return Math.max(end, hasSignal ? -Infinity : this.lastArrival, this.events.lastTime)
  }

  apply(entry: Entry): void {
    if (entry.kind !== 'bytes') return this.applyControl(entry)
    if (entry.time > this.lastArrival) this.lastArrival = entry.time
    this.sources.get(entry.sourceId)?.push(entry)
  }

  /** A source for an importer that has samples rather than a device's bytes. */
  addImport(label: string): Source {
    return this.sourceFor(`s${this.sources.size + 1}`, label)
  }

  /** Its events stay in the traffic table. */
  removeSource(id: string): void {
    const warnings = [...(this.sources.get(id)?.warnings ?? [])]
    this.sources.delete(id)
    this.withdrawWarnings(warnings)
    for (const channel of this.channels) if (channel.sourceId === id) this.setups.delete(channel.id)
    this.channels.splice(0, Infinity, ...this.channels.filter(({ sourceId }) => sourceId !== id))
  }

  declareChannel(sourceId: string, spec: ChannelSpec): Channel {
    this.formulas.invalidate()
    const known = this.channels.find(
      (channel) => channel.sourceId === sourceId && channel.spec.name === spec.name && !channel.computed,
    )
    if (known) {
      known.spec = known.length > 0 ? widened(known.spec, spec) : spec
      return known
    }
    if (this.channels.length >= MAX_CHANNELS) throw new UserError(`A session holds at most ${MAX_CHANNELS} channels.`)
    const { forcedRate, ...unforced } = this.sampleOptions
    const options = spec.frameRate === forcedRate ? unforced : this.sampleOptions
    const channel = new Channel(sourceId, spec, new Samples(this.pages, options), this.channels)
    channel.setup = this.setups.get(channel.id) ?? {}
    this.channels.push(channel)
    return channel
  }

  /** For channels that a new description of their board defines otherwise. */
  dropChannels(dropped: readonly Channel[], time: number): void {
    if (dropped.length === 0) return
    this.channels.splice(0, Infinity, ...this.channels.filter((channel) => !dropped.includes(channel)))
    if (this.format !== 'live')
      this.warn(
        `The board's description changed at ${formatClock(time)}, and the channels that it changed begin there. "Use" in the board editor, or --device, reads all of the recording with one description.`,
      )
  }

  channel(id: string): Channel {
    const channel = this.channels.find((candidate) => candidate.id === id)
    if (!channel) throw new UserError(`There is no channel ${id}.`)
    return channel
  }

  /** For a file's own annotations. */
  addMarker(marker: Omit<Marker, 'id'>): void {
    const id = `a${this.markers.size + 1}`
    this.markers.set(id, { ...marker, id })
    this.markerChanges++
  }

  sortedMarkers(): Marker[] {
    return [...this.markers.values()].sort((one, other) => one.time - other.time)
  }

  warn(message: string): void {
    if (this.warnings.length < MAX_WARNINGS && !this.warnings.includes(message)) this.warnings.push(message)
  }

  /** Keeps those that a source still gives. */
  withdrawWarnings(messages: readonly string[]): void {
    const isGiven = (message: string): boolean =>
      [...this.sources.values()].some(({ warnings }) => warnings.has(message))
    const kept = this.warnings.filter((message) => !messages.includes(message) || isGiven(message))
    this.warnings.splice(0, Infinity, ...kept)
  }

  /** No more bytes will come: decoders flush their buffers. */
  finish(time = this.lastArrival): void {
    for (const source of this.sources.values()) source.finish(time)
  }

  close(): void {
    if (this.closed) return
    this.closed = true
    this.onClose.emit()
    this.formulas.close()
    this.pages.close()
  }

  sourceFor(id: string, label: string): Source {
    let source = this.sources.get(id)
    if (!source) {
      source = new Source(id, { device: null, label, simulated: false, settings: {} }, this)
      this.sources.set(id, source)
    }
    return source
  }

  private applyControl(entry: ControlEntry): void {
    switch (entry.kind) {
      case 'source':
        return this.sourceFor(entry.sourceId, entry.label).configure(entry)
      case 'link': {
        const { time, state, message } = entry
        const source = this.sources.get(entry.sourceId)
        if (state !== 'open') source?.interrupt(time)
        if (source && state !== 'lost') source.closed = state === 'closed'
        const severity = state === 'lost' ? 'warning' : undefined
        return source?.event({
          type: 'link',
          time: source.axis.noteLink(time, state === 'open'),
          name: `link ${state}`,
          summary: message,
          severity,
          fields: { state, message },
        })
      }
      case 'setup': {
        this.setups.set(entry.channelId, entry.setup)
        const channel = this.channels.find(({ id }) => id === entry.channelId)
        if (channel) channel.setup = entry.setup
        return this.formulas.invalidate()
      }
      case 'marker':
        this.markerChanges++
        this.markers.set(entry.id, {
          ...this.markers.get(entry.id),
          id: entry.id,
          time: entry.time,
          label: entry.label,
        })
        return
      case 'marker-removed':
        this.markerChanges++
        this.markers.delete(entry.id)
        return
      case 'note':
        this.note = entry.text
        return
      case 'event': {
        const axis =
          isOnSampleAxis(entry) || isAmongCommands(entry) ? undefined : this.sources.get(entry.sourceId)?.axis
        return this.events.add(entry.sourceId, axis ? { ...entry, time: axis.placeOf(entry.time) } : entry)
      }
    }
  }
}
