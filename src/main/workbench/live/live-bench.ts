import { tmpdir } from 'node:os'
import type { Connection } from '@shared/api/sources'
import { UserError } from '@shared/util/errors'
import { formatBytes, formatDuration } from '@shared/util/format'
import { deviceById } from '../../devices/registry'
import { Carrier, type CarrierSource } from '../../links/carrier'
import type { LinkHost } from '../../links/link'
import { Cutter } from '../../recording/cut/cutter'
import type { ControlEntry, Entry } from '../../recording/entry'
import { inForce } from '../../recording/in-force'
import { Recorder, type RecorderOptions } from '../../recording/recorder'
import { Session } from '../../recording/session'
import { PageFile } from '../../recording/store/page-file'
import type { Clock } from '../../system/clock'
import type { Job } from '../../system/job'
import { Listeners } from '../../system/listeners'
import { History } from './history'
import { LiveSource } from './live-source'
import { OpeningAlignment } from './opening-alignment'
import { StoppedRecording } from './stopped-recording'

export interface LiveBenchOptions {
  readonly cacheFolder?: string
  /** Decode for the warnings and the counts, but keep no samples. */
  readonly countOnly?: boolean
  /** How much decoded data a session holds before it drops the oldest. */
  readonly keptBytes?: number
  /** Hold the latest raw entries, so that they can be saved afterwards. */
  readonly holdsHistory?: boolean
}

const LIVE_MEGABYTES = 1000
const HISTORY_MEGABYTES = 500
const COUNTING_BYTES = 32e6

function bytesSetBy(variable: string, usualMegabytes: number): number {
  const megabytes = Number(process.env[variable] || usualMegabytes)
  if (!(megabytes >= 1)) throw new UserError(`${variable} must be a number of megabytes, 1 or more.`)
  return megabytes * 1e6
}

const liveBytes = (): number => bytesSetBy('VITALBENCH_LIVE_MB', LIVE_MEGABYTES)

/** Acquisition: the connected devices, the session that they feed, and its recorder. */
export class LiveBench implements LinkHost {
  session: Session
  history: History | null = null
  recorder: Recorder | null = null
  /** The recording that was stopped last. Changes to its note and its markers still reach it. */
  stopped: StoppedRecording | null = null
  readonly sources = new Map<string, LiveSource>()
  readonly onEntry = new Listeners<[Entry]>()
  readonly onLinkChange = new Listeners<[source: LiveSource, message: string]>()
  readonly onRunEnded = new Listeners<[LiveSource]>()
  readonly onWarning = new Listeners<[string]>()
  readonly onRecordingFailed = new Listeners<[UserError]>()
  private readonly opening = new Set<LiveSource>()
  private alignment: OpeningAlignment | null = null
  private origin = 0
  private sourceCount = 0
  private catchingUp = false
  private closingRecorder: Promise<void> = Promise.resolve()

  constructor(
    readonly clock: Clock,
    private readonly options: LiveBenchOptions = {},
  ) {
    this.session = this.newSession()
  }

  /** Seconds on the session's axis. */
  now(): number {
    return this.clock.now() - this.origin
  }

  get recordedSeconds(): number {
    return this.recorder ? this.now() - this.recorder.options.origin : 0
  }

  get connected(): LiveSource[] {
    return [...this.sources.values()].filter(({ state }) => state !== 'closed')
  }

  source(id: string): LiveSource {
    const source = this.sources.get(id)
    if (!source) throw new UserError('That source is not on the live bench.')
    return source
  }

  /** Recorded first, decoded second: the bytes are the record. */
  submit(entry: Entry): void {
    this.recorder?.write(entry)
    this.session.apply(entry)
    this.alignment?.take(entry)
    this.history?.add(entry, this.recorder !== null)
    this.onEntry.emit(entry)
  }

  /** Submits a change that the user has made. */
  annotate(entry: ControlEntry): void {
    this.submit(entry)
    this.stopped?.annotate(entry)
  }

  /** The first device on an idle bench starts a new session. `onOpen` runs before its first byte. */
  async connect({ device, settings = {}, link }: Connection, onOpen: () => void = () => {}): Promise<LiveSource> {
    const source = new LiveSource(`s${++this.sourceCount}`, deviceById(device), settings, link, this)
    this.opening.add(source)
    try {
      await source.open(() => {
        if (this.connected.length === 0 && !this.recorder) this.restart()
        onOpen()
        this.sources.set(source.id, source)
        this.submit(source.entry())
      })
    } finally {
      this.opening.delete(source)
    }
    return source
  }

  /** A carrier that was unplugged goes on as the same source. */
  async connectCarrier(connection: Connection): Promise<CarrierSource> {
    const isSame = ({ device, request, state }: LiveSource): boolean =>
      device.id === connection.device &&
      state === 'closed' &&
      JSON.stringify(request) === JSON.stringify(connection.link)
    const earlier = this.connected.length > 0 ? [...this.sources.values()].find(isSame) : undefined
    await earlier?.open()
    const source = earlier ?? (await this.connect(connection))
    return { carrier: source.driverAs(Carrier), label: source.label, close: () => source.close() }
  }

  startRecording(path: string, replace = false): void {
    this.refuseSecondRecording()
    if (this.connected.length === 0) this.restart()
    const { session } = this
    const time = this.now()
    const streaming = session.channels.length > 0 && time - session.lastArrival < 1
    const sampleOrigin = streaming ? session.end : time
    const recorder = new Recorder({ ...this.recorderOptions(path, replace), origin: time, sampleOrigin })
    const opening = inForce(session, time)
    recorder.begin(opening)
    this.alignment = streaming ? new OpeningAlignment(session, recorder, opening) : null
    this.recordWith(recorder)
  }

  /** The recording opens with all that the history holds, and goes on with no entry missed or repeated. */
  async startRecordingWithHistory(path: string, job: Job): Promise<void> {
    this.refuseSecondRecording()
    if (!this.history || this.connected.length === 0) throw new UserError('Connect a device first.')
    this.catchingUp = true
    await this.history
      .catchUp(
        (cut, range) => new Cutter(cut, range, this.recorderOptions(path, false)),
        (recorder) => this.recordWith(recorder),
        job,
      )
      .finally(() => (this.catchingUp = false))
  }

  async stopRecording(): Promise<void> {
    const { recorder } = this
    this.recorder = null
    this.alignment?.end()
    if (recorder) this.stopped = new StoppedRecording(recorder)
    await (recorder ? (this.closingRecorder = recorder.close()) : this.closingRecorder)
  }

  /** Disconnects everything and ends the recording. The session stays, to be looked at. */
  async stop(): Promise<void> {
    await Promise.all([...this.opening, ...this.sources.values()].map((source) => source.close()))
    await this.stopRecording()
  }

  async clear(): Promise<void> {
    await this.stop()
    this.restart()
  }

  /** Takes a closed source off the bench. A running recording keeps what it has of it. */
  remove(id: string): void {
    if (this.source(id).state !== 'closed') throw new UserError('Disconnect the source before removing it.')
    this.sources.delete(id)
    this.session.removeSource(id)
    this.history?.forget(id)
    if (this.sources.size === 0 && !this.recorder) this.restart()
  }

  private refuseSecondRecording(): void {
    if (this.recorder || this.catchingUp) throw new UserError('A recording is running already.')
  }

  private recorderOptions(path: string, replace: boolean): Omit<RecorderOptions, 'origin' | 'sampleOrigin'> {
    const { session, clock } = this
    const onFailure = (error: UserError): void => {
      queueMicrotask(() => void this.stopRecording())
      this.onRecordingFailed.emit(error)
    }
    return { path, replace, clock, onFailure, warn: (message) => session.warn(message) }
  }

  private recordWith(recorder: Recorder): void {
    this.recorder = recorder
    this.stopped = null
  }

  private restart(): void {
    this.session.close()
    this.sources.clear()
    this.stopped = null
    this.session = this.newSession()
  }

  private newSession(): Session {
    const { cacheFolder = tmpdir(), countOnly, keptBytes = countOnly ? COUNTING_BYTES : liveBytes() } = this.options
    const session = new Session(PageFile.temporary(cacheFolder, keptBytes), { countOnly })
    session.pages.onFirstDrop = () =>
      countOnly ||
      session.warn(
        `The live plot holds the latest ${formatBytes(keptBytes)} of decoded data, some ${formatDuration(this.now())} at this rate, and now drops the oldest. A recording keeps everything.`,
      )
    session.startedAtMs = Date.now()
    this.origin = this.clock.now()
    if (this.options.holdsHistory)
      this.history = new History(session, cacheFolder, bytesSetBy('VITALBENCH_HISTORY_MB', HISTORY_MEGABYTES))
    return session
  }
}
