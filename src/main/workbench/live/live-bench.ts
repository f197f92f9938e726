import { tmpdir } from 'node:os'
import type { Connection } from '@shared/api/sources'
import { UserError } from '@shared/util/errors'
import { formatBytes, formatDuration } from '@shared/util/format'
import { deviceById } from '../../devices/registry'
import { Carrier, type CarrierSource } from '../../links/carrier'
import type { LinkHost } from '../../links/link'
import type { ControlEntry, Entry } from '../../recording/entry'
import { Recorder } from '../../recording/recorder'
import { Session } from '../../recording/session'
import { PageFile } from '../../recording/store/page-file'
import type { Clock } from '../../system/clock'
import { Listeners } from '../../system/listeners'
import { LiveSource } from './live-source'
import { StoppedRecording } from './stopped-recording'

export interface LiveBenchOptions {
  readonly cacheFolder?: string
  /** Decode for the warnings and the counts, but keep no samples. */
  readonly countOnly?: boolean
  /** How much decoded data a session holds before it drops the oldest. */
  readonly keptBytes?: number
}

const LIVE_MEGABYTES = 1000
const COUNTING_BYTES = 32e6

function liveBytes(): number {
  const megabytes = Number(process.env.VITALBENCH_LIVE_MB || LIVE_MEGABYTES)
  if (!(megabytes >= 1)) throw new UserError('VITALBENCH_LIVE_MB must be a number of megabytes, 1 or more.')
  return megabytes * 1e6
}

/** Acquisition: the connected devices, the session that they feed, and its recorder. */
export class LiveBench implements LinkHost {
  session: Session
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
  private origin = 0
  private sourceCount = 0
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
    if (this.recorder) throw new UserError('A recording is running already.')
    if (this.connected.length === 0) this.restart()
    const { session, clock } = this
    const time = this.now()
    const streaming = session.channels.length > 0 && time - session.lastArrival < 1
    const onFailure = (error: UserError): void => {
      queueMicrotask(() => void this.stopRecording())
      this.onRecordingFailed.emit(error)
    }
    const recorder = new Recorder({
      path,
      replace,
      clock,
      origin: time,
      sampleOrigin: streaming ? session.end : time,
      onFailure,
      warn: (message) => session.warn(message),
    })
    // What is in force goes first, so that the file decodes by itself.
    for (const source of this.sources.values()) {
      recorder.write({ ...source.entry(), time })
      for (const chunk of session.sources.get(source.id)?.handover() ?? [])
        recorder.write({ ...chunk, kind: 'bytes', sourceId: source.id, time })
    }
    for (const [channelId, setup] of session.setups) recorder.write({ kind: 'setup', time, channelId, setup })
    if (session.note) recorder.write({ kind: 'note', time, text: session.note })
    this.recorder = recorder
    this.stopped = null
  }

  async stopRecording(): Promise<void> {
    const { recorder } = this
    this.recorder = null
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
    return session
  }
}
