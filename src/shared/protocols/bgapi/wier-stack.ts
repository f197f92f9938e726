import { z } from 'zod'
import type { Sink } from '../decoder'
import { decodeConfig, DEFAULT_CONFIG, GAIN_ASSUMED, lacksGain } from '../wier/config'
import { COUNTER_MASK, PACKET_BYTES, statusOf } from '../wier/packet'
import { WIER } from '../wier/profile'
import { streamHandover, type WierEvent, WierStream } from '../wier/stream'
import type { WierCounts } from './counts'
import type { BgapiEvent } from './events'
import type { Finding } from './findings'
import { type Handles, type Owner, placeOf } from './handles'
import type { BgapiSettings } from './settings'

/** In the published firmware. Other builds number them differently. */
export const WIER_HANDLES = { firmware: 0x10, battery: 0x14, samples: 0x19, config: 0x21 } as const

const MAX_STREAMS = 8
const MAX_CANDIDATES = 64
const MAX_HELD = 64
// Three packets in a row whose counters rise by no more than this make a WiER.
const MAX_STEP = 8
const PLACES = {
  sent: 'before the radio: the microcontroller did not send them, or they were damaged on this line',
  received: 'at or before this module: on the air, or in the sensor',
}

/** Recordings store the key `footing`. */
export const stackHandover = z
  .array(z.object({ owner: z.int().nullable(), peer: z.int().optional(), footing: streamHandover }))
  .max(MAX_STREAMS)

interface Value {
  readonly handle: number
  readonly bytes: Uint8Array
  readonly time: number
}

interface Carrier {
  readonly stream: WierStream
  readonly counts: WierCounts
  /** The connection that it began on. */
  readonly owner: Owner
  configured: boolean
}

function countsUp(values: readonly Value[]): boolean {
  const counters = values.slice(-3).map(({ bytes }) => statusOf(bytes))
  const steps = counters.slice(1).map((counter, index) => (counter - counters[index]) & COUNTER_MASK)
  return steps.length === 2 && steps.every((step) => step >= 1 && step <= MAX_STEP)
}

/** Finds WiER samples in the notifications that a module sends or receives, and the configuration that scales them. */
export class WierStack {
  /** By peer, with null for the module's own. */
  private readonly carriers = new Map<number | null, Carrier>()
  /** Values of 20 bytes on handles that nothing has named yet. */
  private readonly candidates = new Map<number, Value[]>()
  /** The write that would have started the stream, if one turns up. */
  private readonly starts = new Map<Owner, Value>()
  private time = NaN

  constructor(
    private readonly sink: Sink<BgapiEvent>,
    private readonly settings: BgapiSettings,
    private readonly handles: Handles,
    private readonly report: (finding: Finding) => void,
    /** The names of channels that others have. */
    private readonly taken: ReadonlySet<string>,
  ) {}

  get counts(): WierCounts[] {
    return [...this.carriers.values()].map(({ counts }) => counts)
  }

  /** A notification, which may be of samples. */
  packet(owner: Owner, handle: number, bytes: Uint8Array, time: number): void {
    if (bytes.length !== PACKET_BYTES) return
    this.time = time
    const uuid = this.uuidAt(owner, handle)
    if (uuid === WIER.samples) return this.feed(owner, bytes, time)
    if (uuid !== undefined || this.settings.samplesHandle !== null || this.handles.has(owner, WIER.samples)) return
    const key = placeOf(owner, handle)
    const held = this.candidates.get(key) ?? []
    if (held.length === 0 && this.candidates.size >= MAX_CANDIDATES) return
    if (held.push({ handle, bytes: new Uint8Array(bytes), time }) > MAX_HELD + 1) held.shift()
    this.candidates.set(key, held)
    const asPublished = handle === WIER_HANDLES.samples && this.starts.get(owner)?.handle === WIER_HANDLES.config
    if (asPublished || countsUp(held)) this.adopt(owner, held)
  }

  closed(connection: number | undefined): void {
    for (const owner of [null, connection ?? null]) this.carriers.get(this.peerOf(owner))?.stream.interrupt()
  }

  /** The module failed to send a notification on this handle. */
  refused(handle: number): void {
    const carrier = this.carriers.get(null)
    if (carrier && this.uuidAt(null, handle) === WIER.samples) carrier.counts.refused++
  }

  interrupt(): void {
    for (const { stream } of this.carriers.values()) stream.interrupt()
  }

  /** A capture too short to show a counter is taken at the published handle's word. */
  finish(): void {
    const held = this.candidates.get(placeOf(null, WIER_HANDLES.samples))
    if (held && held.length < 3 && !this.handles.has(null, WIER.samples)) this.adopt(null, held)
  }

  handover(): z.infer<typeof stackHandover> {
    return [...this.carriers].map(([peer, { owner, stream }]) => ({
      owner,
      peer: peer ?? undefined,
      footing: stream.handover(),
    }))
  }

  resume(handovers: z.infer<typeof stackHandover>, time: number): void {
    for (const { owner, peer, footing: handover } of handovers) {
      const carrier = this.carrierFor(owner, peer)
      carrier?.stream.resume(handover, time)
      if (carrier) carrier.configured = true
    }
  }

  private uuidAt(owner: Owner, handle: number): string | undefined {
    if (handle === this.settings.samplesHandle) return WIER.samples
    return handle === this.settings.configHandle ? WIER.config : this.handles.uuidAt(owner, handle)
  }

  private adopt(owner: Owner, held: readonly Value[]): void {
    this.candidates.delete(placeOf(owner, held[0].handle))
    this.handles.learn(owner, held[0].handle, WIER.samples, 'inferred')
    for (const { bytes, time } of held) this.feed(owner, bytes, time)
  }

  private feed(owner: Owner, bytes: Uint8Array, time: number): void {
    const start = this.starts.get(owner)
    if (start) this.configure(owner, start)
    const carrier = this.carrierFor(owner)
    if (!carrier) return
    if (!carrier.configured && this.settings.config === null)
      this.sink.warn(
        'No WiER configuration was seen before its samples, so 500 samples/s and gain 6 are assumed. State the byte (--config) if it was another.',
      )
    if (!carrier.configured && lacksGain(this.settings.config ?? 0)) this.sink.warn(GAIN_ASSUMED)
    carrier.configured = true
    carrier.counts.packets++
    carrier.stream.packet(bytes, time)
  }

  /** A write, which may be of the configuration. */
  write(owner: Owner, handle: number, bytes: Uint8Array, time: number): void {
    this.time = time
    const uuid = this.uuidAt(owner, handle)
    if (uuid !== WIER.config && bytes.length !== 1) return
    const value = { handle, bytes: new Uint8Array(bytes), time }
    if (uuid === WIER.config) return this.configure(owner, value)
    const taken = this.settings.configHandle !== null || this.handles.has(owner, WIER.config)
    if (uuid !== undefined || taken || !decodeConfig(value.bytes[0]).streaming) return
    const held = this.starts.get(owner)
    // On a handle that nothing names, a byte with no gain in it is the less likely start.
    const outranked =
      held && (held.handle === WIER_HANDLES.config || (held.handle !== handle && lacksGain(value.bytes[0])))
    if (handle === WIER_HANDLES.config || !outranked) this.starts.set(owner, value)
  }

  private configure(owner: Owner, { handle, bytes, time }: Value): void {
    this.starts.delete(owner)
    this.handles.learn(owner, handle, WIER.config, 'inferred')
    const carrier = this.carrierFor(owner)
    carrier?.stream.configure(bytes, time)
    if (carrier) carrier.configured = true
  }

  private peerOf(owner: Owner): number | null {
    return owner === null ? null : this.handles.peers.idOf(owner)
  }

  private carrierFor(owner: Owner, peer = this.peerOf(owner)): Carrier | undefined {
    const { carriers, settings, sink } = this
    const known = carriers.get(peer)
    if (known) return known
    if (carriers.size >= MAX_STREAMS) {
      sink.warn(`Only the first ${MAX_STREAMS} WiER streams are plotted.`)
      return undefined
    }
    const place = carriers.size + Number(this.taken.has('ecg') || this.taken.has('resp'))
    const suffix = place === 0 ? '' : `_${place + 1}`
    const counts: WierCounts = {
      side: owner === null ? 'sent' : 'received',
      suffix,
      packets: 0,
      missing: 0,
      refused: 0,
    }
    const inner: Sink<WierEvent> = {
      channel: (spec) => sink.channel(spec),
      state: (key, time, value) => sink.state(key, time, value),
      warn: (message) => sink.warn(message),
      event: (event) => sink.event(this.placed(event, counts)),
      problem: ({ message }) => this.report({ code: 'wier-stream', message }),
    }
    const config = settings.config === null ? DEFAULT_CONFIG : decodeConfig(settings.config)
    const carrier = { stream: new WierStream(inner, config, suffix), counts, owner, configured: false }
    carriers.set(peer, carrier)
    return carrier
  }

  /** The stream's own event, as a remark on the frame that caused it. */
  private placed(event: WierEvent, counts: WierCounts): BgapiEvent {
    const remark = { ...event, time: this.time, name: `WiER ${event.name}`, direction: undefined, bytes: undefined }
    if (remark.type !== 'loss') return remark
    const { summary, fields } = remark
    counts.missing += fields.packets
    return { ...remark, summary: `${summary}, ${PLACES[counts.side]}`, fields: { ...fields, side: counts.side } }
  }
}
