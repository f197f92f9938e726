import { checked } from '@shared/util/checked'
import { UserError } from '@shared/util/errors'
import type { JsonObject } from '@shared/util/json'
import type { Device } from './device'

export const allDevices: readonly Device[] = Object.values(
  import.meta.glob<Device>('./*/device.ts', { eager: true, import: 'default' }),
)

export const findDevice = (id: string | null | undefined): Device | undefined =>
  allDevices.find((device) => device.id === id)

export function deviceById(id: string): Device {
  const device = findDevice(id)
  if (device) return device
  throw new UserError(`Unknown device "${id}". Choose one of: ${allDevices.map((known) => known.id).join(', ')}.`)
}

export function settingsFor(device: Device, values: JsonObject): JsonObject {
  return checked(device.settings, values, `Settings of ${device.id}`)
}
