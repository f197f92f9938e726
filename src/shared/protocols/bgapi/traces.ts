import { z } from 'zod'
import type { ChannelSpec } from '../../model/channel'
import { parseHex, toHex } from '../../util/bytes'
import { BoardDecoder } from '../board/decoder'
import type { ChannelWriter, Chunk, Sink } from '../decoder'
import { HealthFeed } from '../gatt/health/feed'
import { HEALTH_PROFILES } from '../gatt/health/profiles'
import { readHealthValue } from '../gatt/health/read-value'
import { hexNumber } from './errors'
import type { Finding } from './findings'
import { MAX_STREAMS_OF_ROUTE, type RoutedBoard, streamSuffix } from './payload-routes'

const MAX_PROBLEMS = 100

/** A board description, or a health characteristic's UUID. */
export type Reading = RoutedBoard | string

export interface Reader {
  take(bytes: Uint8Array, time: number): void
  /** A value of about this length came, but cannot be trusted. */
  lose(length: number, time: number): void
  interrupt(): void
  handover(): Omit<Chunk, 'time'>[]
  resume(chunk: Chunk): void
}

const carriedChunk = z.object({
  direction: z.enum(['rx', 'tx']),
  port: z.string(),
  hex: z.string().regex(/^[\da-f]*$/),
})

/** For each reading, its traces in the order of their names. It is stored in recordings. */
export const tracesHandover = z.array(
  z.object({
    meaning: z.string(),
    traces: z
      .array(z.object({ key: z.string(), handle: z.int(), chunks: z.array(carriedChunk) }))
      .max(MAX_STREAMS_OF_ROUTE),
  }),
)

interface Trace {
  readonly handle: number
  readonly reader: Reader
}

const meaningOf = (reading: Reading): string => (typeof reading === 'string' ? reading : JSON.stringify(reading.route))

/** The traces that notifications are read into: one set for each reading and each key, which names whose they are. */
export class Traces {
  readonly boardChannels: ReadonlySet<string>
  private readonly byReading = new Map<Reading, Map<string, Trace>>()
  private readonly health: HealthFeed
  /** The trace whose value the health feed is taking. */
  private taking = { handle: 0, isCarried: false }

  constructor(
    private readonly sink: Sink,
    readonly boards: readonly RoutedBoard[],
    private readonly report: (finding: Finding) => void,
  ) {
    this.boardChannels = new Set(boards.flatMap(({ names }) => [...names.values()]))
    this.health = new HealthFeed({
      channel: (spec) => this.channel(spec, this.taking.isCarried),
      state: (key, time, value) => sink.state(key, time, value),
      warn: (message) => sink.warn(message),
      problem: (problem) => sink.problem(problem),
      event: ({ summary }) =>
        report({ code: 'payload', message: `Handle ${hexNumber(this.taking.handle)}, read as ${summary}` }),
    })
  }

  find(reading: Reading, key: string): Reader | undefined {
    return this.byReading.get(reading)?.get(key)?.reader
  }

  /** Undefined, with a warning, once the reading has all that it may. A carried one goes on from an earlier decoder. */
  open(reading: Reading, key: string, handle: number, isCarried = false): Reader | undefined {
    const traces = this.byReading.get(reading) ?? new Map<string, Trace>()
    this.byReading.set(reading, traces)
    const known = traces.get(key)
    if (known) return known.reader
    if (traces.size >= MAX_STREAMS_OF_ROUTE) {
      this.sink.warn(
        `Only the first ${MAX_STREAMS_OF_ROUTE} peers on handle ${hexNumber(handle)} are plotted. A peer that changes its address counts anew.`,
      )
      return undefined
    }
    const reader =
      typeof reading === 'string'
        ? this.healthReader(reading, traces.size, { handle, isCarried })
        : this.boardReader(reading, traces.size, isCarried)
    traces.set(key, { handle, reader })
    return reader
  }

  interrupt(): void {
    for (const traces of this.byReading.values()) for (const { reader } of traces.values()) reader.interrupt()
  }

  handover(): z.infer<typeof tracesHandover> {
    return [...this.byReading].map(([reading, traces]) => ({
      meaning: meaningOf(reading),
      traces: [...traces].map(([key, { handle, reader }]) => ({
        key,
        handle,
        chunks: reader.handover().map(({ direction, port, bytes }) => ({ direction, port, hex: toHex(bytes) })),
      })),
    }))
  }

  /** `isRead` tells whether a handle is still read as this health characteristic. */
  resume(
    carried: z.infer<typeof tracesHandover>,
    time: number,
    isRead: (uuid: string, handle: number) => boolean,
  ): void {
    for (const { meaning, traces } of carried) {
      const board = this.boards.find((known) => meaningOf(known) === meaning)
      for (const { key, handle, chunks } of traces) {
        if (!board && !(HEALTH_PROFILES.has(meaning) && isRead(meaning, handle))) continue
        const reader = this.open(board ?? meaning, key, handle, true)
        for (const { hex, ...chunk } of chunks) reader?.resume({ ...chunk, bytes: parseHex(hex), time })
      }
    }
  }

  /** A channel may hold values from before its handle was last chosen. */
  private channel(spec: ChannelSpec, isCarried: boolean): ChannelWriter {
    const writer = this.sink.channel(spec)
    if (!isCarried) writer.pause()
    return writer
  }

  private healthReader(uuid: string, index: number, trace: Traces['taking']): Reader {
    const { health, boardChannels } = this
    const isTaken = HEALTH_PROFILES.get(uuid)?.fields.some(({ series }) => boardChannels.has(series?.channel ?? ''))
    const port = uuid + streamSuffix(isTaken ? index + MAX_STREAMS_OF_ROUTE : index)
    return {
      take: (bytes, time) => {
        const value = readHealthValue(uuid, bytes)
        this.taking = trace
        if (value) health.take({ port, uuid, time, bytes }, value)
      },
      lose: (_, time) => health.lose(port, time),
      interrupt: () => {
        trace.isCarried = false
        health.interrupt(port)
      },
      handover: () => [],
      resume() {},
    }
  }

  private boardReader({ route, layout, names }: RoutedBoard, index: number, isCarried: boolean): Reader {
    const { sink } = this
    const place = `Handle ${hexNumber(route.handle)}, read as ${layout.description.title ?? 'a board'}`
    let problems = 0
    const inner: Sink = {
      channel: (spec) =>
        this.channel({ ...spec, name: (names.get(spec.name) ?? spec.name) + streamSuffix(index) }, isCarried),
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
      lose: (length) => decoder.lose(length),
      interrupt: () => {
        isCarried = false
        decoder.interrupt()
      },
      handover: () => decoder.handover().filter(({ bytes }) => bytes.length > 0),
      resume: (chunk) => decoder.push(chunk),
    }
  }
}
