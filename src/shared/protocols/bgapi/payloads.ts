import { BoardDecoder } from '../board/decoder'
import type { Sink } from '../decoder'
import { HealthFeed } from '../gatt/health/feed'
import { HEALTH_PROFILES } from '../gatt/health/profiles'
import { readHealthValue } from '../gatt/health/read-value'
import type { NotifiedHandle } from './counts'
import { hexNumber } from './errors'
import type { Finding } from './findings'
import { type Handles, type Owner, placeOf } from './handles'
import type { Generation } from './messages'
import {
  MAX_STREAMS_OF_ROUTE,
  type PayloadRoute,
  profileByDiscovery,
  type RoutedBoard,
  routedBoards,
  sideOf,
  streamSuffix,
} from './payload-routes'
import type { BgapiSettings } from './settings'
import { WierStack } from './wier-stack'

const MAX_LISTED = 64
const MAX_PROBLEMS = 100
const EVERY_CONNECTION = 0xff

interface Reader {
  take(bytes: Uint8Array, time: number): void
  interrupt(): void
}

interface Stream {
  readonly listed: NotifiedHandle
  reader: Reader | null
  /** Of the handles, when its reader was chosen. */
  revision: number
  uuid: string | undefined
  /** Of the module's own values, the connection whose copies are read. */
  recipient: number | undefined
  /** The last of the module's own values, and whether it refused to send it. */
  last: { bytes: Uint8Array; refused: boolean } | null
}

/** Turns notifications into traces: by the board description or health profile of their handle, or as a WiER's. */
export class Payloads {
  readonly wier: WierStack | null
  /** Of the frames that carry the values. */
  generation: Generation | null = null
  private readonly streams = new Map<number, Stream>()
  private readonly boards: readonly RoutedBoard[]
  private readonly boardChannels: ReadonlySet<string>
  private readonly health: HealthFeed
  /** How many streams each board and each profile has. */
  private readonly uses = new Map<RoutedBoard | string, number>()

  constructor(
    private readonly sink: Sink,
    private readonly settings: BgapiSettings,
    private readonly handles: Handles,
    private readonly report: (finding: Finding) => void,
  ) {
    this.boards = routedBoards(settings.payloads)
    this.boardChannels = new Set(this.boards.flatMap(({ names }) => [...names.values()]))
    this.health = new HealthFeed(sink)
    this.wier = settings.wier ? new WierStack(sink, settings, handles, report, this.boardChannels) : null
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
    if (!stream?.reader) return this.wier?.packet(owner, handle, bytes, time)
    // A host sends each subscriber a copy, and a sample must count once.
    if (recipient !== undefined && recipient !== EVERY_CONNECTION && recipient !== (stream.recipient ??= recipient))
      return
    const isRetry = stream.last?.refused && stream.last.bytes.join() === bytes.join()
    if (owner === null) stream.last = { bytes: new Uint8Array(bytes), refused: false }
    if (!isRetry) stream.reader.take(bytes, time)
  }

  /** The module failed to send a notification, so its host may offer the same value again. */
  refused(handle: number): void {
    const last = this.streams.get(placeOf(null, handle))?.last
    if (last) last.refused = true
    this.wier?.refused(handle)
  }

  countOn(notified: readonly NotifiedHandle[]): void {
    for (const listed of notified) Object.assign(this.open(listed.owner, listed.handle)?.listed ?? {}, listed)
  }

  closed(connection: number | undefined): void {
    for (const stream of this.streams.values()) {
      const { owner } = stream.listed
      if ((owner ?? stream.recipient ?? connection) !== connection) continue
      stream.reader?.interrupt()
      stream.recipient = undefined
    }
    this.wier?.closed(connection)
  }

  interrupt(): void {
    for (const stream of this.streams.values()) {
      stream.reader?.interrupt()
      stream.recipient = undefined
    }
    this.wier?.interrupt()
  }

  finish(): void {
    for (const { reader } of this.streams.values()) reader?.interrupt()
    this.wier?.finish()
  }

  /** Says which routes nothing came on, for a capture that is whole. */
  warnOfUnusedRoutes(): void {
    const { notified } = this
    const others = [...new Set(notified.map(({ handle }) => hexNumber(handle)))].join(', ')
    for (const route of this.settings.payloads)
      if (!notified.some(({ owner, handle }) => this.routeFor(owner, handle) === route))
        this.sink.warn(
          `No notification was seen on handle ${hexNumber(route.handle)}.${others && ` There are some on ${others}.`}`,
        )
  }

  private routeFor(owner: Owner, handle: number): PayloadRoute | undefined {
    const side = sideOf(owner)
    return this.settings.payloads.find((route) => route.handle === handle && (route.side ?? side) === side)
  }

  private open(owner: Owner, handle: number): Stream | undefined {
    if (this.streams.size >= MAX_LISTED && !this.routeFor(owner, handle)) return undefined
    const listed = { owner, handle, count: 0, bytes: 0 }
    const stream = { listed, reader: null, revision: -1, uuid: undefined, recipient: undefined, last: null }
    this.streams.set(placeOf(owner, handle), stream)
    return stream
  }

  private choose(stream: Stream): void {
    const { owner, handle } = stream.listed
    const route = this.routeFor(owner, handle)
    const uuid = this.handles.uuidAt(owner, handle)
    const isChosen = stream.revision >= 0 && (route !== undefined || uuid === stream.uuid)
    stream.revision = this.handles.revision
    if (isChosen) return
    stream.reader?.interrupt()
    stream.uuid = uuid
    const board = this.boards.find((known) => known.route === route)
    const profile = route ? route.profile : profileByDiscovery(uuid, this.generation)
    const used = board ?? profile
    const index = used ? (this.uses.get(used) ?? 0) : Infinity
    stream.reader = null
    if (!used || index >= MAX_STREAMS_OF_ROUTE) return
    this.uses.set(used, index + 1)
    stream.reader = typeof used === 'string' ? this.healthReader(used, index) : this.boardReader(used, index)
  }

  private healthReader(uuid: string, index: number): Reader {
    const { health, boardChannels } = this
    const isTaken = HEALTH_PROFILES.get(uuid)?.fields.some(({ series }) => boardChannels.has(series?.channel ?? ''))
    const port = uuid + streamSuffix(isTaken ? index + MAX_STREAMS_OF_ROUTE : index)
    return {
      take(bytes, time) {
        const value = readHealthValue(uuid, bytes)
        if (value) health.take({ port, uuid, time, bytes }, value)
      },
      interrupt: () => health.interrupt(port),
    }
  }

  private boardReader({ route, layout, names }: RoutedBoard, index: number): Reader {
    const { sink } = this
    const place = `Handle ${hexNumber(route.handle)}, read as ${layout.description.title ?? 'a board'}`
    let problems = 0
    const inner: Sink = {
      channel: (spec) => sink.channel({ ...spec, name: (names.get(spec.name) ?? spec.name) + streamSuffix(index) }),
      state: (key, time, value) => sink.state(key, time, value),
      warn: (message) => sink.warn(`${place}: ${message}`),
      // The frame that carried it has a row already.
      event: (event) => event.type !== 'frame' && sink.event({ ...event, direction: undefined }),
      problem: ({ message }) => {
        const last = ++problems === MAX_PROBLEMS ? ' Further ones on this handle are not listed.' : ''
        if (problems <= MAX_PROBLEMS) this.report({ code: 'payload', message: `${place}: ${message}${last}` })
      },
    }
    const decoder = new BoardDecoder(layout, inner, { keepsPackets: true })
    return {
      take: (bytes, time) => decoder.push({ bytes, time, direction: 'rx', port: '' }),
      interrupt: () => decoder.interrupt(),
    }
  }
}
