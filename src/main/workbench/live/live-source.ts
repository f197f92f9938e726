import type { LinkStatus } from '@shared/api/session'
import { type LinkRequest, notConnected } from '@shared/api/sources'
import type { Direction } from '@shared/model/event'
import { Cancelled, UserError } from '@shared/util/errors'
import type { JsonObject } from '@shared/util/json'
import { type Device, type Driver, isStream } from '../../devices/device'
import { linkDefaults, settingsFor } from '../../devices/registry'
import { baudRateOf, type Link, type LinkHost } from '../../links/link'
import { type ResolvedLink, resolveLink } from '../../links/registry'
import { SimulatorLink } from '../../links/simulator/simulator-link'
import { type DecodeCounts, NO_COUNTS, undecodedAdvice } from '../../recording/decode-health'
import type { BytesEntry, Entry, SourceEntry } from '../../recording/entry'
import type { Session } from '../../recording/session'
import type { Cancel } from '../../system/clock'
import { explainError } from '../../system/file-errors'
import type { Listeners } from '../../system/listeners'
import { DecodeWatch } from './decode-watch'
import { RateMeter } from './rate-meter'
import { RecentBytes } from './recent-bytes'

const RETRY_SECONDS = 0.5
const WATCH_SECONDS = 0.2
const SILENCE_SECONDS = 5
// A device that no longer answers must not keep the user from disconnecting.
const LEAVE_SECONDS = 2

/** What a source needs of the bench that it is on. */
interface SourceBench extends LinkHost {
  readonly session: Session
  readonly onLinkChange: Listeners<[source: LiveSource, message: string]>
  readonly onRunEnded: Listeners<[LiveSource]>
  readonly onWarning: Listeners<[string]>
  now(): number
  submit(entry: Entry): void
}

/** One device on the bench: its link, its driver, and finding it again when it is lost. */
export class LiveSource {
  state: LinkStatus['state'] = 'closed'
  link: Link | null = null
  driver: Driver | null = null
  settings: JsonObject
  /** When the device's stream last brought samples or, before the first, any bytes. On the session's axis. */
  heardAt = 0
  private samplesHeard = 0
  readonly resolved: ResolvedLink
  readonly recent = new RecentBytes()
  private message = ''
  /** When the link opened, until its first bytes. Later pauses may be those of a slow sensor. */
  private silentSince: number | null = null
  private readonly throughput = new RateMeter(2)
  private attempt = new AbortController()
  private decoding = new DecodeWatch()
  private cancelRetry: Cancel = () => {}
  private stopWatching: Cancel = () => {}

  constructor(
    readonly id: string,
    public device: Device,
    settings: JsonObject,
    public request: LinkRequest,
    private readonly bench: SourceBench,
  ) {
    this.resolved = resolveLink(request, linkDefaults(device, settings))
    if (!this.simulated && !device.links.includes(request.kind)) {
      throw new UserError(`${device.id} cannot be reached by ${request.kind}. Use ${device.links.join(' or ')}.`)
    }
    this.settings = settingsFor(device, { ...(this.simulated ? device.simulatedSettings : {}), ...settings })
  }

  get simulated(): boolean {
    return this.resolved.kind.simulated?.(this.resolved.options) ?? false
  }

  get label(): string {
    return this.resolved.kind.label(this.resolved.options)
  }

  get warnings(): string[] {
    const { device, settings, link, resolved, undecodedWarning } = this
    return [
      ...(device.warnings?.(settings, resolved.options) ?? []),
      ...(link?.warnings ?? []),
      ...(undecodedWarning ? [undecodedWarning] : []),
      ...(this.silent ? [this.silenceWarning] : []),
    ]
  }

  get silenceWarning(): string {
    const { silenceAdvice = 'Check the wiring, the port and the baud rate.' } = this.resolved.kind
    return `The device on ${this.label} has sent nothing. ${silenceAdvice}`
  }

  /** Its bytes have lately given nothing. */
  get undecoded(): boolean {
    return this.link !== null && this.decoding.failing
  }

  /** `announce` runs once the link is open, before any of its bytes are passed on. */
  async open(announce: () => void = () => {}): Promise<void> {
    const attempt = (this.attempt = new AbortController())
    let early: (() => void)[] | null = []
    const whenOpen = (action: () => void): void => (early ? void early.push(action) : action())
    const link = await this.resolved.kind.open(
      this.resolved.options,
      {
        device: this.device,
        settings: this.settings,
        clock: this.bench.clock,
        signal: attempt.signal,
        data: (bytes, port = '', direction = 'rx') => {
          const kept = early ? Uint8Array.from(bytes) : bytes
          whenOpen(() => attempt.signal.aborted || this.pass(kept, port, direction))
        },
        lost: (message) => whenOpen(() => attempt.signal.aborted || this.lose(message)),
        paused: (message) => this.setState('lost', `${message} Waiting for it to come back.`),
      },
      this.bench,
    )
    try {
      if (attempt.signal.aborted) throw new Cancelled()
      announce()
    } catch (error) {
      await link.close()
      throw error
    }
    this.link = link
    this.silentSince = this.bench.now()
    this.stopWatching = this.bench.clock.every(WATCH_SECONDS, () => this.decoding.update(this.bench.now(), this.counts))
    this.setState('open', `Connected to ${this.label}.`)
    const waiting = early
    early = null
    for (const action of waiting) action()
    if (this.link === link) this.startDriver(link)
  }

  /** The running driver, for a device's own commands. */
  driverAs<Wanted>(type: abstract new (...args: never[]) => Wanted): Wanted {
    if (this.driver instanceof type) return this.driver
    throw new UserError(this.driver ? `${this.device.id} cannot do that.` : notConnected(this.label))
  }

  async send(bytes: Uint8Array, port = ''): Promise<void> {
    if (!this.link) throw new UserError(notConnected(this.label))
    if (this.link.listensOnly) throw new UserError(`${this.label} only listens.`)
    this.pass(bytes, port, 'tx')
    await this.link.write(bytes, port)
  }

  configure(changes: JsonObject): void {
    this.settings = settingsFor(this.device, { ...this.settings, ...changes })
    this.bench.submit(this.entry())
    this.driver?.configure?.(this.settings)
  }

  async setBaudRate(baudRate: number): Promise<void> {
    const { link, label } = this
    if (this.changeableBaudRate === null) throw new UserError(`${label} has no baud rate to change.`)
    const request = { ...this.request, options: { ...this.request.options, baudRate } }
    // Refuses a rate that this kind of link does not take.
    resolveLink(request)
    if (baudRate === this.changeableBaudRate) return
    await link?.setBaudRate?.(baudRate)
    this.request = request
    // In place, since a link knows its hardware by this object when it reconnects.
    Object.assign(this.resolved.options, { baudRate })
    this.bench.submit(this.entry())
    const message = `The baud rate is now ${baudRate}.`
    const event = { type: 'link', name: 'baud rate', summary: message, fields: { state: this.state, message } } as const
    this.bench.submit({ kind: 'event', time: this.bench.now(), sourceId: this.id, ...event })
    this.decoding = new DecodeWatch(this.counts)
    if (!link || this.link !== link) return
    // The device cannot have understood a start command at the wrong rate.
    this.driver?.stop()
    this.startDriver(link)
  }

  /** Goes on as another device, on the same link. */
  decodeAs(device: Device, settings: JsonObject): void {
    const { kind } = this.request
    if (!this.simulated && !device.links.includes(kind))
      throw new UserError(`${device.id} cannot be reached by ${kind}.`)
    const checked = settingsFor(device, settings)
    if (device === this.device) return this.configure(checked)
    this.driver?.stop()
    this.driver = null
    this.device = device
    this.settings = checked
    this.bench.submit(this.entry())
    if (this.link) this.startDriver(this.link)
  }

  async close(): Promise<void> {
    await this.letDriverLeave()
    const closed = this.dropLink()
    if (this.state !== 'closed') this.setState('closed', 'Disconnected.')
    await closed
  }

  entry(): SourceEntry {
    // Both have been through their schemas, so they hold no undefined.
    const [settings, link] = [this.settings, { ...this.resolved.options }] as SourceEntry['settings'][]
    const { id: sourceId, label, simulated } = this
    return {
      kind: 'source',
      time: this.bench.now(),
      sourceId,
      device: this.device.id,
      label,
      simulated,
      settings,
      link: this.resolved.kind.keepsPackets ? { ...link, keepsPackets: true } : link,
    }
  }

  status(bytesOnLine: number): LinkStatus {
    return {
      state: this.state,
      message: this.message,
      request: this.request,
      bytesPerSecond: Math.round(this.throughput.measure(this.bench.now(), bytesOnLine) ?? 0),
      baudRate: this.changeableBaudRate,
      undecodedWarning: this.diagnosis ? null : this.undecodedWarning,
      controls: this.link instanceof SimulatorLink ? this.link.board.controls : null,
      driver: this.driver?.status?.() ?? null,
      warnings: this.warnings,
    }
  }

  private get counts(): DecodeCounts {
    return this.bench.session.sources.get(this.id)?.counts ?? NO_COUNTS
  }

  private get silent(): boolean {
    if (this.state !== 'open' || this.silentSince === null || this.device.mayBeSilent) return false
    return this.bench.now() - this.silentSince >= SILENCE_SECONDS
  }

  private get diagnosis(): string | null {
    return this.bench.session.sources.get(this.id)?.diagnosis ?? null
  }

  private get changeableBaudRate(): number | null {
    return this.simulated || (this.link && !this.link.setBaudRate) ? null : baudRateOf(this.resolved.options)
  }

  private get undecodedWarning(): string | null {
    if (!this.undecoded) return null
    if (this.diagnosis) return `Bytes arrive from ${this.label}, but they are ${this.diagnosis}.`
    const baudRate = baudRateOf(this.resolved.options)
    return `Bytes arrive from ${this.label}, but ${undecodedAdvice(this.device.title, baudRate !== null, baudRate)}`
  }

  private pass(bytes: Uint8Array, port: string, direction: Direction): void {
    if (this.state === 'lost' && direction === 'rx') this.setState('open', `Connected to ${this.label}.`)
    const entry: BytesEntry = { kind: 'bytes', sourceId: this.id, time: this.bench.now(), direction, port, bytes }
    this.bench.submit(entry)
    this.recent.add(direction, bytes)
    if (isStream(this.device, entry)) {
      this.noteSamples(entry.time)
      if (bytes.length > 0) this.silentSince = null
    }
    if (direction === 'rx') this.driver?.receive?.(entry)
  }

  /** Words such as "No finger?", or garbled bytes, must not keep the last values fresh. */
  private noteSamples(time: number): void {
    let count = 0
    for (const { sourceId, computed, length } of this.bench.session.channels)
      if (sourceId === this.id && !computed) count += length
    if (count === 0 || count !== this.samplesHeard) this.heardAt = time
    this.samplesHeard = count
  }

  private startDriver(link: Link): void {
    this.driver =
      this.device.createDriver?.({
        settings: this.settings,
        clock: this.bench.clock,
        link,
        send: (bytes, port) => this.send(bytes, port),
        report: (error) => this.link === link && this.bench.onWarning.emit(explainError(error)),
        ended: () => this.bench.onRunEnded.emit(this),
      }) ?? null
  }

  private async letDriverLeave(): Promise<void> {
    const leaving = this.driver?.leave?.().catch(() => {})
    if (!leaving) return
    await new Promise<void>((resolve) => {
      const cancel = this.bench.clock.after(LEAVE_SECONDS, resolve)
      void leaving.then(cancel).then(resolve)
    })
  }

  private async dropLink(): Promise<void> {
    const { link } = this
    this.attempt.abort()
    this.cancelRetry()
    this.stopWatching()
    this.driver?.stop()
    this.link = this.driver = null
    await link?.close().catch(() => {})
  }

  private lose(message: string): void {
    void this.dropLink()
    this.setState('lost', `${message} Waiting for it to come back.`)
    this.retrySoon()
  }

  private retrySoon(): void {
    this.cancelRetry = this.bench.clock.after(RETRY_SECONDS, () => {
      this.open().catch(() => this.state === 'lost' && !this.attempt.signal.aborted && this.retrySoon())
    })
  }

  private setState(state: LinkStatus['state'], message: string): void {
    this.state = state
    this.message = message
    this.bench.submit({ kind: 'link', time: this.bench.now(), sourceId: this.id, state, message })
    this.bench.onLinkChange.emit(this, message)
  }
}
