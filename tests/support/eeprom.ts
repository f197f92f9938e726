import type { StoredEvent } from '@shared/model/event'
import type { Access } from '@shared/protocols/eeprom/access'
import { logText } from '@shared/protocols/eeprom/log-encoder'

/** The two dumps on the device sheet. */
export const MAY_30 = [0x05, 0x1e, 0x86, 0x28, 0x10, 0x11, 0x82, 0x44]
export const MAY_24 = [0x05, 0x18, 0x8a, 0x15, 0x10, 0x32, 0x78, 0x56]

/** A snooper's log of these values, from an address upwards. */
export const logOf = (op: Access['op'], address: number, values: number[]) =>
  values.map((value, at) => logText({ op, address: address + at, value })).join('')

export const fieldsOf = (wanted: string, { events }: { events: StoredEvent[] }) =>
  events.filter(({ type }) => type === wanted).map(({ fields }) => fields ?? {})

/** The accesses among the events, each as `W 010 05`. */
export const operations = (decoded: { events: StoredEvent[] }) =>
  fieldsOf('eeprom', decoded).map((fields) => logText(fields as unknown as Access).trim())
