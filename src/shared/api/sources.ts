import { z } from 'zod'
import type { Direction } from '../model/event'
import type { JsonObject } from '../util/json'
import { command, topic } from './contract'

export const settingsValues = z.record(z.string(), z.json())
const sourceId = z.string()

/** How to reach a device: a kind of link, and that kind's options. */
export const linkRequest = z.object({ kind: z.string(), options: settingsValues })
export type LinkRequest = z.infer<typeof linkRequest>

/** One input of a form that is built from a schema. */
export interface FormField {
  readonly key: string
  readonly label: string
  readonly hint?: string
  readonly unit?: string
  readonly kind: 'number' | 'text' | 'flag' | 'choice'
  readonly choices?: readonly { readonly value: string | number; readonly label: string }[]
  readonly min?: number
  readonly max?: number
  readonly nullable: boolean
  /** A simulator's choice that Connect offers too. The first is its default. */
  readonly upFront?: boolean
}

/** In the order of the lists. */
export const DEVICE_GROUPS = {
  own: 'Your own design',
  rigs: 'Sensor rigs',
  products: 'Ready-made boards',
  buses: 'Bluetooth and I2C tools',
  other: 'Other devices',
} as const
export type DeviceGroup = keyof typeof DEVICE_GROUPS

export interface DeviceSummary {
  readonly id: string
  readonly title: string
  readonly group: DeviceGroup
  readonly description: string
  readonly links: readonly string[]
  readonly baudRate: number | null
  readonly noLineEnding?: boolean
  readonly fields: readonly FormField[]
  readonly defaults: JsonObject
  readonly simulatorFields: readonly FormField[]
}

/** Such a device is the same over any link, and over Bluetooth it uses a serial service. */
export const sendsByteStream = ({ links }: Pick<DeviceSummary, 'links'>): boolean => links.includes('serial')

export interface PortSummary {
  readonly path: string
  readonly description: string
  /** `vendor:product` in hex. */
  readonly usbId: string | null
  readonly serialNumber: string | null
}

export interface RememberedDevice {
  readonly device: string
  readonly settings: JsonObject
  readonly link: LinkRequest
}

export const devices = topic<readonly DeviceSummary[]>('sources.devices', [])
export const ports = topic<readonly PortSummary[]>('sources.ports', [])

const connection = z.object({ device: z.string(), settings: settingsValues.default({}), link: linkRequest })

export interface Connection {
  readonly device: string
  readonly settings?: JsonObject
  readonly link: LinkRequest
}

export const connectSource = command('sources.connect', connection).returns<string>()
/** Warnings about a connection before it is made, such as a rate beyond the link. */
export const checkConnection = command('sources.check', connection).returns<string[]>()
export const recallDevice = command(
  'sources.recall',
  z.object({ link: linkRequest }),
).returns<RememberedDevice | null>()
/** What was connected through a kind of link, the latest first. */
export const recentDevices = command('sources.recent-devices', z.object({ kind: z.string() })).returns<
  RememberedDevice[]
>()
export const disconnectSource = command('sources.disconnect', z.object({ sourceId })).returns()
export const reconnectSource = command('sources.reconnect', z.object({ sourceId })).returns()
/** Changes the settings that are named. A file is decoded again with them. */
export const configureSource = command('sources.configure', z.object({ sourceId, settings: settingsValues })).returns()
export const configureSimulator = command(
  'sources.simulate',
  z.object({ sourceId, controls: settingsValues }),
).returns()
export const injectFault = command(
  'sources.fault',
  z.object({ sourceId, fault: z.enum(['unplug', 'drop-byte', 'corrupt-byte']) }),
).returns()
export const sendBytes = command(
  'sources.send',
  z.object({
    sourceId,
    bytes: z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'expected bytes'),
    port: z.string().default(''),
  }),
).returns()
/** Keeps the port open. The change goes into the recording, and holds after a reconnection. */
export const setBaudRate = command('sources.baud', z.object({ sourceId, baudRate: z.number() })).returns()
export const setSignals = command(
  'sources.signals',
  z.object({ sourceId, dtr: z.boolean(), rts: z.boolean() }),
).returns()

export interface ConsoleChunk {
  readonly direction: Direction
  readonly bytes: Uint8Array
}
export const recentBytes = command('sources.recent', z.object({ sourceId })).returns<ConsoleChunk[]>()

/** Ends an error that holds only until that source's link is back. */
export const notConnected = (label: string): string => `${label} is not connected.`
