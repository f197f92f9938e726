import type { z } from 'zod'
import type { Connection } from '@shared/api/sources'
import type { Direction } from '@shared/model/event'
import type { JsonObject } from '@shared/util/json'
import type { Clock } from '../system/clock'
import type { CarrierSource } from './carrier'
import type { Simulator, SimulatorContext } from './simulator/simulator'

export interface Link {
  /** A tap or a proxy, on which the workbench sends nothing of its own. */
  readonly listensOnly?: boolean
  /** Options that could not be put in force. */
  readonly warnings?: readonly string[]
  /** Does not report the bytes through `data`: the caller records what it sends. */
  write(bytes: Uint8Array, port: string): Promise<void>
  /** Changes the rate of a serial line without closing it. */
  setBaudRate?(baudRate: number): Promise<void>
  /** A deliberate close, after which nothing more is reported. */
  close(): Promise<void>
}

/** What links need to know of a device. */
export interface LinkedDevice<Settings = JsonObject, Controls = JsonObject> {
  /** The kinds of link that reach it, the usual one first. A simulator is always offered. */
  readonly links: readonly string[]
  /** Its line carries commands and their answers, and both directions are its traffic. */
  readonly isConversation?: boolean
  readonly controls: z.ZodType<Controls>
  /** The service that its driver needs. Connecting to a peripheral without it fails. */
  readonly gattService?: string
  createSimulator(context: SimulatorContext<Settings, Controls>): Simulator
}

/** What the links of one bench share. */
export interface LinkHost {
  readonly clock: Clock
  /** Connects a device whose driver is a `Carrier`, as a source of its own, so that its traffic is recorded too. */
  connectCarrier(connection: Connection): Promise<CarrierSource>
}

export interface LinkContext {
  readonly device: LinkedDevice
  readonly settings: JsonObject
  readonly clock: Clock
  /** Aborted when the user gives up on connecting. */
  readonly signal: AbortSignal
  /** Bytes seen on the link. `tx` is for those that someone else sent, as on a tapped line. */
  readonly data: (bytes: Uint8Array, port?: string, direction?: Direction) => void
  /** The device has gone. The link is then closed, and opened again until it is back. */
  readonly lost: (message: string) => void
  /** The device has gone, but the link stays open. It is back with the next `data`. */
  readonly paused?: (message: string) => void
}

export interface LinkKind<Options extends JsonObject = JsonObject> {
  readonly id: string
  readonly options: z.ZodType<Options>
  /** Each chunk that it delivers is one notification or datagram. Decoders find this among the link's options. */
  readonly keepsPackets?: boolean
  /** The option that names its second serial port. The first is always `path`. */
  readonly secondPort?: string
  /** What to check when nothing arrives, where that is not the wiring and the baud rate. */
  readonly silenceAdvice?: string
  /** A short name, such as the port's path. */
  label(options: Options): string
  /** Whether these options reach a simulated device. */
  simulated?(options: Options): boolean
  /** What stays the same for one piece of hardware: its settings are remembered under this. Default: the label. */
  identity?(options: Options): Promise<string>
  /** Throws a `UserError` that says what to do. On each reconnection it gets the same `options` object. */
  open(options: Options, context: LinkContext, host: LinkHost): Promise<Link>
}

export const defineLinkKind = <Options extends JsonObject>(kind: LinkKind<Options>): LinkKind<Options> => kind

/** Null for a link that has no baud rate, and for a plain capture. */
export const baudRateOf = (options: JsonObject): number | null =>
  typeof options.baudRate === 'number' ? options.baudRate : null
