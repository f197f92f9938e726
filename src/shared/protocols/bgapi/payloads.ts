import type { z } from 'zod'
import type { Sink } from '../decoder'
import type { NotifiedHandle } from './counts'
import { hexNumber } from './errors'
import type { Finding } from './findings'
import { type Handles, type Owner, placeOf } from './handles'
import type { Generation } from './messages'
import { type PayloadRoute, profileByDiscovery, routedBoards, sideOf } from './payload-routes'
import type { BgapiSettings } from './settings'
import { Subscribers } from './subscribers'
import { type Reader, type Reading, Traces, type tracesHandover } from './traces'
import { WierStack } from './wier-stack'

const MAX_LISTED = 64
const EVERY_CONNECTION = 0xff

const UNREAD_BECAUSE = {
  long: 'are longer than the API file says, so they are not plotted. The file may be of another version.',
  short: 'are shorter than the API file says, so they are not plotted. The file may be of another version.',
  damaged: 'were damaged on the line, so they are not plotted.',
}

/** One handle of one connection, or of the module itself. */
interface Stream {
  readonly listed: NotifiedHandle
  reading: Reading | null
  /** For a peer's handle. The module's own has `subscribers`. */
  reader: Reader | undefined
  subscribers: Subscribers | undefined
  /** Of the handles, when its reading was chosen. */
  revision: number
}

const sentKey = (handle: number, peer: number | null): string => `${handle} to ${peer ?? 'all'}`

/** Turns notifications into traces: by the board description or health profile of their handle, or as a WiER's. */
export class Payloads {
  readonly wier: WierStack | null
  readonly traces: Traces
  /** Of the frames that carry the values. */
  generation: Generation | null = null
  private readonly streams = new Map<number, Stream>()
  private readonly unread = new Map<PayloadRoute, keyof typeof UNREAD_BECAUSE>()

  constructor(
    private readonly sink: Sink,
    private readonly settings: BgapiSettings,
    private readonly handles: Handles,
    report: (finding: Finding) => void,
  ) {
    this.traces = new Traces(sink, routedBoards(settings.payloads), report)
    this.wier = settings.wier ? new WierStack(sink, settings, handles, report, this.traces.boardChannels) : null
  }

  get notified(): NotifiedHandle[] {
    return [...this.streams.values()].map(({ listed }) => listed)
  }

  /** `recipient` is the connection that one of the module's own values goes to. */
  notify(owner: Owner, handle: number, bytes: Uint8Array, time: number, recipient: number | undefined): void {
    const stream = this.streams.get(placeOf(owner, handle)) ?? this.open(owner, handle)
    if (stream) {
      stream.listed.count++
      stream.listed.bytes = bytes.length
      if (stream.revision !== this.handles.revision) this.choose(stream)
    }
    if (!stream?.reading) this.wier?.packet(owner, handle, bytes, time)
    else if (stream.subscribers) stream.subscribers.send(this.peerAt(recipient), bytes, time)
    else stream.reader?.take(bytes, time)
  }

  /** A notification whose value cannot be trusted leaves a gap. A WiER's counter shows that by itself. */
  lose(
    { owner, handle, length, time }: { owner: Owner; handle: number; length: number; time: number },
    recipient: number | undefined,
    cause: keyof typeof UNREAD_BECAUSE,
  ): void {
    const route = this.routeFor(owner, handle)
    if (route) this.unread.set(route, cause)
    const stream = this.streams.get(placeOf(owner, handle))
    if (stream && stream.revision !== this.handles.revision) this.choose(stream)
    const loser = stream?.subscribers?.loserOf(this.peerAt(recipient))
    const reader = stream && loser !== undefined ? this.sentReader(stream, loser) : stream?.reader
    reader?.lose(length, time)
  }

  /** The module failed to send a notification. */
  refused(handle: number): void {
    this.streams.get(placeOf(null, handle))?.subscribers?.refused()
    this.wier?.refused(handle)
  }

  countOn(notified: readonly NotifiedHandle[]): void {
    for (const listed of notified) Object.assign(this.open(listed.owner, listed.handle)?.listed ?? {}, listed)
  }

  resume(traces: z.infer<typeof tracesHandover>, time: number): void {
    const { handles, settings, generation } = this
    this.traces.resume(traces, time, (uuid, handle) => {
      const routes = settings.payloads.filter((route) => route.handle === handle)
      if (routes.length > 0) return routes.some(({ profile }) => profile === uuid)
      return handles.all.some((named) => named.handle === handle && profileByDiscovery(named.uuid, generation) === uuid)
    })
  }

  closed(connection: number | undefined): void {
    const peer = this.peerAt(connection)
    for (const stream of this.streams.values()) {
      // One that is known only from the counts of an earlier decoder.
      if (stream.revision < 0 && (stream.listed.owner ?? connection) === connection) this.choose(stream)
      if (stream.listed.owner === connection) stream.reader?.interrupt()
      if (stream.subscribers?.leave(peer)) this.sentReader(stream, null)?.interrupt()
      if (peer !== null) this.sentReader(stream, peer)?.interrupt()
    }
    this.wier?.closed(connection)
    if (connection !== undefined) this.handles.peers.leave(connection)
  }

  interrupt(): void {
    this.endTraces()
    this.wier?.interrupt()
    for (const { connection } of this.handles.peers.all) if (connection !== null) this.handles.peers.leave(connection)
  }

  finish(): void {
    this.endTraces()
    this.wier?.finish()
  }

  /** Says why a route gave nothing, for a capture that is whole. `hidden` tells of frames that could not be looked into. */
  warnOfUnusedRoutes(hidden: string | null): void {
    const { notified } = this
    for (const route of this.settings.payloads) {
      if (notified.some(({ owner, handle }) => this.routeFor(owner, handle) === route)) continue
      const handle = `handle ${hexNumber(route.handle)}`
      const unread = this.unread.get(route)
      const otherSide = notified.find((other) => other.handle === route.handle)
      const others = [...new Set(notified.map((other) => hexNumber(other.handle)))].join(', ')
      if (unread) this.sink.warn(`The notifications on ${handle} ${UNREAD_BECAUSE[unread]}`)
      else if (otherSide)
        this.sink.warn(
          `The notifications on ${handle} are ${sideOf(otherSide.owner)} by the module, not ${route.side}.`,
        )
      else if (hidden && !others) this.sink.warn(`Notifications on ${handle} cannot be found: ${hidden}.`)
      else this.sink.warn(`No notification was seen on ${handle}.${others && ` There are some on ${others}.`}`)
    }
  }

  private endTraces(): void {
    for (const { subscribers } of this.streams.values()) subscribers?.leave(null)
    this.traces.interrupt()
  }

  private peerAt(connection: number | undefined): number | null {
    return connection === undefined || connection === EVERY_CONNECTION ? null : this.handles.peers.idOf(connection)
  }

  private sentReader({ reading, subscribers, listed }: Stream, peer: number | null): Reader | undefined {
    return reading && subscribers ? this.traces.find(reading, sentKey(listed.handle, peer)) : undefined
  }

  private routeFor(owner: Owner, handle: number): PayloadRoute | undefined {
    const side = sideOf(owner)
    return this.settings.payloads.find((route) => route.handle === handle && (route.side ?? side) === side)
  }

  private open(owner: Owner, handle: number): Stream | undefined {
    if (this.streams.size >= MAX_LISTED && !this.routeFor(owner, handle)) return undefined
    const listed = { owner, handle, count: 0, bytes: 0 }
    const stream = { listed, reading: null, reader: undefined, subscribers: undefined, revision: -1 }
    this.streams.set(placeOf(owner, handle), stream)
    return stream
  }

  private choose(stream: Stream): void {
    const { handles, traces } = this
    const { owner, handle } = stream.listed
    const route = this.routeFor(owner, handle)
    const profile = route ? route.profile : profileByDiscovery(handles.uuidAt(owner, handle), this.generation)
    const reading = traces.boards.find((known) => known.route === route) ?? profile
    const isSame = reading === stream.reading
    stream.revision = handles.revision
    stream.reading = reading
    if (owner === null) {
      if (!isSame) stream.subscribers = reading ? this.subscribersOf(reading, handle) : undefined
      return
    }
    stream.reader = reading ? traces.open(reading, `${handle} from ${handles.peers.idOf(owner)}`, handle) : undefined
  }

  private subscribersOf(reading: Reading, handle: number): Subscribers {
    const { traces } = this
    let own: Reader | undefined
    return new Subscribers(
      (peer) => traces.find(reading, sentKey(handle, peer)) !== undefined,
      (peer, bytes, time) => {
        const open = (): Reader | undefined => traces.open(reading, sentKey(handle, peer), handle)
        const reader = peer === null ? (own ??= open()) : open()
        reader?.take(bytes, time)
      },
    )
  }
}
