import { z } from 'zod'

/** The longest attribute value that Bluetooth allows. */
export const MAX_VALUE_BYTES = 512

export const PROPERTIES = ['read', 'write', 'writeWithoutResponse', 'notify', 'indicate'] as const
export type Property = (typeof PROPERTIES)[number]

const uuid = z.string().regex(/^[0-9a-f]{4,32}$/)
const characteristic = z.object({ uuid, properties: z.array(z.enum(PROPERTIES)) })
export const gattServices = z.array(z.object({ uuid, characteristics: z.array(characteristic) }))

export type GattService = z.infer<typeof gattServices>[number]

export interface CharacteristicId {
  readonly service: string
  readonly uuid: string
}

export interface Characteristic extends CharacteristicId {
  /** Its name among a link's streams: the UUID, with `#2` and so on where a UUID repeats. */
  readonly port: string
  readonly properties: readonly Property[]
}

/** The one spelling of a UUID: lower case, no dashes, and four digits for one that the Bluetooth SIG assigned. */
export function shortUuid(text: string): string {
  const digits = text.toLowerCase().replace(/^0x|-/g, '')
  return /^0000(.{4})00001000800000805f9b34fb$/.exec(digits)?.[1] ?? digits
}

export const dashedUuid = (short: string): string => short.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12})/, '$1-$2-$3-$4-$5')

export function characteristicsOf(services: readonly GattService[]): Characteristic[] {
  const seen = new Map<string, number>()
  return services.flatMap((service) =>
    service.characteristics.map(({ uuid, properties }) => {
      const count = (seen.get(uuid) ?? 0) + 1
      seen.set(uuid, count)
      return { service: service.uuid, uuid, properties, port: count > 1 ? `${uuid}#${count}` : uuid }
    }),
  )
}

export const uuidOfPort = (port: string): string => port.split('#')[0]

export const canSubscribe = ({ properties }: Pick<Characteristic, 'properties'>): boolean =>
  properties.includes('notify') || properties.includes('indicate')

export const canWrite = ({ properties }: Pick<Characteristic, 'properties'>): boolean =>
  properties.includes('write') || properties.includes('writeWithoutResponse')

export const STANDARD = {
  batteryService: '180f',
  battery: '2a19',
  informationService: '180a',
  manufacturer: '2a29',
  model: '2a24',
  firmware: '2a26',
} as const
