import type { Advertisement, BleOptions } from '@shared/api/ble'
import type { GattService } from '@shared/protocols/gatt/profile'
import { messageOf, UserError } from '@shared/util/errors'
import { plural } from '@shared/util/format'
import type { Clock } from '../../system/clock'
import type { Adapter } from './adapter'
import type { ConnectionEvents, GattConnection } from './central'
import { within } from '../deadline'

const LISTED_NAMES = 8
const RETRY_SECONDS = 0.2

export interface Search extends Pick<BleOptions, 'target' | 'timeout' | 'attempts'> {
  readonly adapter: Adapter
  readonly clock: Clock
  readonly signal: AbortSignal
}

export interface Connected {
  readonly connection: GattConnection
  readonly services: GattService[]
}

const bareAddress = (text: string): string => text.toLowerCase().replace(/[:-]/g, '')

const isTarget = ({ name, address }: Advertisement, target: string): boolean =>
  name.trim().toLowerCase() === target.toLowerCase() || bareAddress(address) === bareAddress(target)

/** Scans until the target advertises. */
export async function findPeripheral({ adapter, clock, signal, target, timeout }: Search): Promise<Advertisement> {
  const names = new Set<string>()
  const message = (): string =>
    `No Bluetooth device "${target}" was found in ${timeout} s. Check that it is on, in range and not connected elsewhere.` +
    (names.size > 0 ? ` In range: ${[...names].join(', ')}.` : '')
  let stopScan = (): void => {}
  const listen = (resolve: (found: Advertisement) => void): void => {
    stopScan = adapter.scan((found) => {
      if (isTarget(found, target)) resolve(found)
      else if (found.name && names.size < LISTED_NAMES) names.add(JSON.stringify(found.name))
    })
  }
  return within({ clock, seconds: timeout, message, signal }, () => new Promise(listen)).finally(() => stopScan())
}

/** Connects and discovers. Only a connection that gets through both reports to `events`. */
async function attempt(search: Search, address: string, events: ConnectionEvents): Promise<Connected> {
  const { adapter, clock, signal, timeout: seconds } = search
  const dropped = new AbortController()
  let established = false
  const guarded: ConnectionEvents = {
    notified: (characteristic, bytes) => established && events.notified(characteristic, bytes),
    lost: (message) => (established ? events.lost(message) : dropped.abort(new UserError(message))),
  }
  const connection = await within(
    { clock, seconds, signal, message: () => `It did not answer in ${seconds} s.` },
    async (givenUp) => {
      const made = await adapter.connect(address, guarded, givenUp)
      if (givenUp.aborted) await made.disconnect()
      return made
    },
  )
  try {
    const message = (): string => `It did not list its services in ${seconds} s.`
    const services = await within({ clock, seconds, message, signal: AbortSignal.any([signal, dropped.signal]) }, () =>
      connection.discover(),
    )
    dropped.signal.throwIfAborted()
    established = true
    return { connection, services }
  } catch (error) {
    await connection.disconnect()
    throw error
  }
}

/** Connects only to ask for the services. */
export async function listServices(search: Search): Promise<GattService[]> {
  await search.adapter.ready()
  const { address } = await findPeripheral(search)
  const { connection, services } = await connectWithRetry(search, address, { notified() {}, lost() {} })
  await connection.disconnect()
  return services
}

export async function connectWithRetry(search: Search, address: string, events: ConnectionEvents): Promise<Connected> {
  for (let number = 1; ; number++) {
    try {
      return await attempt(search, address, events)
    } catch (error) {
      if (search.signal.aborted) throw error
      if (number === search.attempts) {
        throw new UserError(
          `Cannot connect to ${search.target} after ${plural(number, 'attempt')}. ${messageOf(error)}`,
        )
      }
    }
    await new Promise<void>((resolve) => search.clock.after(RETRY_SECONDS, resolve))
  }
}
