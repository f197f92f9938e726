import { isDeepStrictEqual } from 'node:util'
import type { ChannelSpec } from '@shared/model/channel'
import { type Problem, problemEvent } from '@shared/model/event'
import type { EmittedEvent } from '@shared/model/packed-event'
import type { ChannelWriter, Chunk, Decoder, Sink, StateKey } from '@shared/protocols/decoder'
import { messageOf } from '@shared/util/errors'
import type { JsonObject } from '@shared/util/json'
import { type Device, isStream } from '../devices/device'
import { deviceById, settingsFor } from '../devices/registry'
import type { Channel } from './channel'
import {
  type DecodeCounts,
  isUndecoded,
  mayHaveBaudRate,
  NO_COUNTS,
  undecodedAdvice,
  withoutBaudAdvice,
} from './decode-health'
import type { SourceEntry } from './entry'
import { SampleAxis } from './sample-axis'
import type { EventLog } from './store/event-log'
import type { PageFile } from './store/page-file'
import { RecordLog } from './store/record-log'

export interface SourceDescription {
  readonly device: string | null
  readonly label: string
  readonly simulated: boolean
  readonly settings: JsonObject
}

/** Where a source stores its results: its session. */
interface SourceOwner {
  readonly pages: PageFile
  readonly events: EventLog
  readonly channels: readonly Channel[]
  readonly warnings: readonly string[]
  declareChannel(sourceId: string, spec: ChannelSpec): Channel
  dropChannels(dropped: readonly Channel[], time: number): void
  warn(message: string): void
  withdrawWarnings(messages: readonly string[]): void
}

// A decoder gives these the time of their bytes' arrival, since they are no part of its samples.
const BETWEEN_SAMPLES = new Set(['problem', 'text', 'sent'])

/** One device or imported file within a session: runs its decoder, and stores the results. */
export class Source implements Sink {
  bytesReceived = 0
  /** Those of the other direction too, where the line is a conversation. */
  bytesOnLine = 0
  problems = 0
  /** The entry that it was last configured by. */
  entry: SourceEntry | null = null
  /** Its link was closed on purpose, and has not opened since. */
  closed = false
  /** All its bytes have come and given nothing, with no diagnosis. */
  undecoded = false
  readonly states = new Map<string, RecordLog<unknown>>()
  /** Those given since it was last configured. */
  readonly warnings = new Set<string>()
  readonly axis: SampleAxis
  private deviceEvents = 0
  private rejectedBytes = 0
  private isSerial = true
  private isSwapped = false
  /** The arrival of the chunk that is being decoded. */
  private arriving = NaN
  private device: Device | null = null
  private decoder: Decoder | null = null
  /** The decoder's diagnosis when the stream last ended, until more bytes come. */
  private finalDiagnosis: string | null = null

  constructor(
    readonly id: string,
    public description: SourceDescription,
    private readonly session: SourceOwner,
  ) {
    this.axis = new SampleAxis(id, session.channels)
  }

  private get channels(): Channel[] {
    return this.session.channels.filter(({ sourceId, computed }) => sourceId === this.id && !computed)
  }

  get counts(): DecodeCounts {
    const results = this.channels.reduce(
      (total, { samples }) => total + samples.length - samples.lost,
      this.deviceEvents,
    )
    return { bytes: this.bytesReceived, results, problems: this.problems, rejectedBytes: this.rejectedBytes }
  }

  /** Why its bytes do not decode, if the decoder can tell. */
  get diagnosis(): string | null {
    return this.decoder?.diagnose?.() ?? this.finalDiagnosis
  }

  /** For a source whose bytes have all come. */
  warnIfUndecoded(): void {
    const { device, description } = this
    if (!device || !isUndecoded(NO_COUNTS, this.counts)) return
    if (this.diagnosis) return this.warn(`${description.label} gave bytes, but they are ${this.diagnosis}.`)
    this.undecoded = true
    const advice = undecodedAdvice(device.title, this.isSerial && device.baudRate !== null, null)
    this.warn(`${description.label} gave bytes, but ${this.counts.results > 0 ? 'almost ' : ''}${advice}`)
  }

  /** Starts decoding, or goes on with other settings. */
  configure(entry: SourceEntry): void {
    const device = deviceById(entry.device)
    const settings = settingsFor(device, entry.settings)
    if (this.changesOnlyAnalysis(entry, device, settings)) {
      this.description = { ...this.description, settings }
      this.entry = entry
      return
    }
    const carried = entry.device === this.description.device ? this.handover() : []
    if (this.device) this.session.dropChannels(this.redefinedBy(device, settings), entry.time)
    if (this.decoder) this.retireDecoder(carried.length > 0 && this.decoder.marksOwnGaps === true)
    this.description = { device: entry.device, label: entry.label, simulated: entry.simulated, settings }
    this.entry = entry
    this.device = device
    this.isSwapped = device.isSwapped?.(settings, entry.link) ?? false
    this.isSerial = mayHaveBaudRate(entry.link)
    this.decoder = device.createDecoder(settings, this, entry.link)
    for (const chunk of carried) this.decoder.push({ ...chunk, time: entry.time })
  }

  push(chunk: Chunk): void {
    const isReceived = this.isSwapped ? chunk.direction === 'tx' : isStream(this.device, chunk)
    if (isReceived) this.bytesReceived += chunk.bytes.length
    if (isReceived || this.device?.isConversation) this.bytesOnLine += chunk.bytes.length
    this.finalDiagnosis = null
    this.arriving = chunk.time
    try {
      this.decoder?.push(chunk)
    } catch (error) {
      // The bytes are recorded by now, so a decoder's fault must not end the acquisition.
      this.problem({ ...chunk, message: `The decoder failed: ${messageOf(error)}` })
    }
    this.arriving = NaN
    this.axis.noteArrival(chunk.time)
  }

  interrupt(time: number): void {
    this.finalDiagnosis = this.diagnosis
    this.decoder?.interrupt(time)
  }

  finish(time: number): void {
    this.finalDiagnosis = this.diagnosis
    this.decoder?.finish(time)
    this.decoder = null
  }

  passOnSamples(): void {
    this.decoder?.passOnSamples?.()
  }

  handover(): Omit<Chunk, 'time'>[] {
    return this.decoder?.handover?.() ?? []
  }

  channel(spec: ChannelSpec): ChannelWriter {
    return this.session.declareChannel(this.id, spec).samples
  }

  event(event: EmittedEvent): void {
    if (event.type === 'problem') this.problems++
    else if (
      event.type !== 'link' &&
      event.type !== 'sent' &&
      (event.direction !== 'tx' || this.device?.isConversation)
    )
      this.deviceEvents++
    this.session.events.add(this.id, this.amongSamples(event))
  }

  problem(problem: Problem): void {
    this.rejectedBytes += problem.bytes?.length ?? 0
    this.event(problemEvent(this.isSerial ? problem : { ...problem, message: withoutBaudAdvice(problem.message) }))
  }

  state<State>(key: StateKey<State>, time: number, value: State): void {
    this.stateLog(key.name).add(time, value)
  }

  warn(message: string): void {
    this.session.warn(message)
    if (this.session.warnings.includes(message)) this.warnings.add(message)
  }

  stateAt<State>(key: StateKey<State>, time: number): State | undefined {
    const log = this.states.get(key.name)
    const count = log?.countUpTo(time) ?? 0
    return log?.holds(count - 1) ? (log.at(count - 1) as State) : undefined
  }

  /** A conversation keeps its arrival times, since its rows are read against each other. */
  private amongSamples(event: EmittedEvent): EmittedEvent {
    if (event.time !== this.arriving || !BETWEEN_SAMPLES.has(event.type) || this.device?.isConversation) return event
    return { ...event, time: this.axis.placeInChunk(event.time) }
  }

  private changesOnlyAnalysis({ link }: SourceEntry, device: Device, settings: JsonObject): boolean {
    if (device !== this.device || !this.decoder || !isDeepStrictEqual(link, this.entry?.link)) return false
    const before = this.description.settings
    const changed = Object.keys({ ...before, ...settings }).filter(
      (key) => !isDeepStrictEqual(before[key], settings[key]),
    )
    return changed.length > 0 && changed.every((key) => device.analysisSettings?.includes(key))
  }

  private redefinedBy(device: Device, settings: JsonObject): Channel[] {
    const after = device.channelDefinitions?.(settings)
    if (!after) return []
    const before = this.device?.channelDefinitions?.(this.description.settings)
    const isKept = (name: string): boolean =>
      (after.has(name) || device === this.device) && after.get(name) === before?.get(name)
    return this.channels.filter(({ spec }) => !isKept(spec.name))
  }

  stateLog(name: string): RecordLog<unknown> {
    let log = this.states.get(name)
    if (!log) this.states.set(name, (log = new RecordLog(this.session.pages)))
    return log
  }

  /** The next decoder's values continue these only if it `goesOn`. It repeats the warnings that still hold. */
  private retireDecoder(goesOn: boolean): void {
    if (!goesOn) for (const { samples } of this.channels) samples.pause()
    const given = [...this.warnings]
    this.warnings.clear()
    this.session.withdrawWarnings(given)
  }
}
