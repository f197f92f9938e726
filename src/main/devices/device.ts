import type { z } from 'zod'
import type { DeviceGroup } from '@shared/api/sources'
import type { Direction, EventPart, StoredEvent } from '@shared/model/event'
import type { Chunk, Decoder, Sink } from '@shared/protocols/decoder'
import type { CaptureDecoder } from '@shared/protocols/eeprom/capture-decoder'
import type { JsonObject } from '@shared/util/json'
import type { Link, LinkedDevice } from '../links/link'
import type { Clock } from '../system/clock'
import type { Claim, Heard } from './recognition'

export interface DriverContext<Settings> {
  readonly settings: Settings
  readonly clock: Clock
  /** The open link, for what a kind of link offers beyond `send`. */
  readonly link: Link
  /** Writes to the device; the bytes are recorded and decoded too. */
  readonly send: (bytes: Uint8Array, port?: string) => Promise<void>
  /** Shows an error from work that no caller awaits. */
  readonly report: (error: unknown) => void
  /** The device has nothing more to send, which ends `vitalbench record`. */
  readonly ended: () => void
}

/** Talks to the device. One is made each time the link opens, and stopped when it goes. */
export interface Driver<Settings = JsonObject> {
  receive?(chunk: Chunk): void
  configure?(settings: Settings): void
  /** Shown to the window as `link.driver`. */
  status?(): unknown
  /** Sends the final commands before a deliberate close, while the link still works. */
  leave?(): Promise<void>
  stop(): void
}

/**
 * Settings and controls are flat `z.object`s with a default for each field. Their forms are built from
 * `.meta({ title, description, unit, labels })`; a field with no title stays out of the form.
 */
export interface Device<
  Settings extends JsonObject = JsonObject,
  Controls extends JsonObject = JsonObject,
> extends LinkedDevice<Settings, Controls> {
  readonly id: string
  readonly title: string
  /** Where it stands in lists of devices. */
  readonly group?: DeviceGroup
  readonly description: string
  readonly baudRate: number | null
  /** Defaults for a serial line that depend on the settings, over `baudRate`. */
  lineSettings?(settings: Settings): JsonObject
  /** Where a link has several ports, the one that carries the samples. */
  readonly streamPort?: string
  readonly settings: z.ZodType<Settings>
  /** Settings that its decoder does not read, so that a change to them alone leaves no gap. */
  readonly analysisSettings?: readonly string[]
  /** Settings that suit the simulator, where the defaults do not. */
  readonly simulatedSettings?: Partial<Settings>
  /** Controls that suit `vitalbench simulate`, where another program is the host. */
  readonly portControls?: Partial<Controls>
  /** Keys that the settings accept as input, but do not keep. */
  readonly settingAliases?: readonly string[]
  /** What older recordings were decoded with, for settings that they lack and whose default differs. */
  readonly settingsOfOldRecordings?: Readonly<Record<string, string | number | boolean>>
  /** The setting that takes a rate which the user states for a file. */
  readonly rateSetting?: string
  /** Its bytes are binary, so a file of hex digits is a dump of them. */
  readonly readsHexDumps?: boolean
  /** The console sends no line ending by default. */
  readonly noLineEnding?: boolean
  /** For a protocol whose two directions are both decoded, from a capture that names neither device nor direction. */
  readonly duplex?: { recognises(bytes: Uint8Array): boolean; directionOf(bytes: Uint8Array): Direction }
  /** For `detect`: its case, if it has one, that bytes of unknown origin are its own. */
  readonly recognise?: (heard: Heard) => Claim[]
  /** It sends nothing until it is told to, so listening cannot find it. */
  readonly waitsForHost?: boolean
  /** Whether its bytes come as `tx`, since the user has said that the wires are swapped. */
  isSwapped?(settings: Settings, link: JsonObject): boolean
  /** It sends only when asked or when something happens, so silence gets no warning. */
  readonly mayBeSilent?: boolean
  /** `link` holds the link's options, such as `baudRate`; it is empty for a plain capture. */
  createDecoder(settings: Settings, sink: Sink, link: JsonObject): Decoder
  /** For a logic capture of its I2C bus. `sampleRate` is NaN where the capture gives none. */
  createI2cDecoder?(this: void, settings: Settings, sink: Sink, sampleRate: number): CaptureDecoder
  createDriver?(context: DriverContext<Settings>): Driver<Settings>
  /**
   * Where the settings define the channels: a text for each, by name, that changes with its meaning. A channel whose
   * text changes or goes is dropped, so that one lane never holds two meanings.
   */
  channelDefinitions?(settings: Settings): ReadonlyMap<string, string>
  /** What the user should know before starting, such as a rate beyond the link. */
  warnings?(settings: Settings, link: JsonObject): string[]
  /** The names of the events that may end what the command of this name has begun. */
  conclusionsOf?(command: string): string[]
  /** Splits the bytes of one of its events into named parts, for the traffic table. */
  explain?(event: StoredEvent): EventPart[]
}

/** The links that carry a plain stream of bytes. */
export const STREAM_LINKS = ['serial', 'ble', 'tcp', 'udp']

export const defineDevice = <Settings extends JsonObject, Controls extends JsonObject>(
  device: Device<Settings, Controls>,
): Device<Settings, Controls> => device

/** Whether a chunk is the device's own data, rather than a command or a side value such as signal strength. */
export const isStream = (device: Device | null, { direction, port }: Chunk): boolean =>
  direction === 'rx' && (device?.streamPort ?? port) === port
