import type { Advertisement } from '@shared/api/ble'
import type { LinkConditions } from '@shared/protocols/gatt/ports'
import { toHex } from '@shared/util/bytes'
import { UserError } from '@shared/util/errors'
import type { Central, ConnectionEvents, GattConnection } from '../central'
import { adviceForCrash } from './advice'
import { type BleProcess, launch } from './launcher'
import type { FromProcess, NobleBuild, NobleCalls } from './messages'

// Real time, whatever the bench's clock: these wait for another process.
const START_MS = 40_000
const EXIT_WAIT_MS = 2000

interface Pending {
  readonly resolve: (value: never) => void
  readonly reject: (error: UserError) => void
}

interface OpenLink extends ConnectionEvents {
  conditions: LinkConditions | null
}

/** noble in a process of its own, so that nothing it does can disturb a recording. */
export class NobleCentral implements Central {
  private readonly process: BleProcess
  private readonly exited: Promise<void>
  private readonly pending = new Map<number, Pending>()
  private readonly links = new Map<number, OpenLink>()
  private found: ((advertisement: Advertisement) => void) | null = null
  private failure: string | null = null
  private count = 0

  private constructor(private readonly failed: (message: string) => void) {
    let onExit = (): void => {}
    this.exited = new Promise((resolve) => (onExit = resolve))
    this.process = launch({
      message: (message) => this.take(message),
      exit: (how) => {
        this.fail(adviceForCrash(how))
        onExit()
      },
    })
  }

  static async open(failed: (message: string) => void): Promise<NobleCentral> {
    const central = new NobleCentral(failed)
    try {
      await central.started(central.call('start'))
      return central
    } catch (error) {
      await central.close()
      throw error
    }
  }

  /** Which noble would be used. The adapter is left alone. */
  static async inspect(): Promise<NobleBuild> {
    const central = new NobleCentral(() => {})
    return central.started(central.call('load')).finally(() => central.close())
  }

  startScan(found: (advertisement: Advertisement) => void): Promise<void> {
    this.found = found
    return this.call('startScan')
  }

  stopScan(): Promise<void> {
    this.found = null
    return this.call('stopScan')
  }

  async connect(address: string, events: ConnectionEvents, signal: AbortSignal): Promise<GattConnection> {
    const link = ++this.count
    const disconnect = async (): Promise<void> => {
      if (this.links.delete(link)) await this.briefly(this.call('disconnect', link))
    }
    let giveUp = (): void => {}
    const open: OpenLink = { ...events, conditions: null }
    this.links.set(link, open)
    try {
      await new Promise((resolve, reject) => {
        giveUp = () => reject(new UserError('The attempt to connect was given up.'))
        signal.addEventListener('abort', giveUp)
        this.call('connect', link, address).then(resolve, reject)
      })
    } catch (error) {
      await disconnect()
      throw error
    } finally {
      signal.removeEventListener('abort', giveUp)
    }
    return {
      discover: () => this.call('discover', link),
      read: async (characteristic) => Buffer.from(await this.call('read', link, characteristic), 'hex'),
      write: (characteristic, bytes, withResponse) =>
        this.call('write', link, characteristic, toHex(bytes), withResponse),
      conditions: () => open.conditions,
      subscribe: (characteristic, on) => this.call('subscribe', link, characteristic, on),
      rssi: () => this.call('rssi', link),
      mtu: () => this.call('mtu', link),
      disconnect,
    }
  }

  async close(): Promise<void> {
    this.end('Bluetooth was closed.')
    this.process.send({ kind: 'exit' })
    await this.briefly(this.exited)
    this.process.kill()
  }

  private call<Name extends keyof NobleCalls>(
    name: Name,
    ...args: Parameters<NobleCalls[Name]>
  ): Promise<Awaited<ReturnType<NobleCalls[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.failure !== null) return reject(new UserError(this.failure))
      const id = ++this.count
      this.pending.set(id, { resolve, reject })
      this.process.send({ kind: 'call', id, name, args })
    })
  }

  private started<Result>(starting: Promise<Result>): Promise<Result> {
    const timer = setTimeout(() => this.fail(adviceForCrash('it hung as it started')), START_MS)
    return starting.finally(() => clearTimeout(timer))
  }

  /** Waits for something whose failure changes nothing. */
  private briefly(work: Promise<void>): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, EXIT_WAIT_MS)
      const done = (): void => resolve(clearTimeout(timer))
      work.then(done, done)
    })
  }

  private take(message: FromProcess): void {
    switch (message.kind) {
      case 'notified':
        return this.links.get(message.link)?.notified(message.characteristic, Buffer.from(message.hex, 'hex'))
      case 'conditions':
        return void Object.assign(this.links.get(message.link) ?? {}, { conditions: message.conditions })
      case 'found':
        return this.found?.(message.advertisement)
      case 'lost':
        return this.lose(message.link, message.message)
      case 'failed':
        return this.fail(message.message)
      case 'result':
        this.pending.get(message.id)?.resolve(message.value as never)
        break
      case 'error':
        this.pending.get(message.id)?.reject(new UserError(message.message))
    }
    this.pending.delete(message.id)
  }

  private lose(link: number, message: string): void {
    const events = this.links.get(link)
    this.links.delete(link)
    events?.lost(message)
  }

  private fail(message: string): void {
    if (this.failure !== null) return
    this.end(message)
    this.failed(message)
    for (const link of this.links.keys()) this.lose(link, message)
  }

  private end(message: string): void {
    this.failure ??= message
    for (const { reject } of this.pending.values()) reject(new UserError(this.failure))
    this.pending.clear()
  }
}
