import type { BleOptions } from '@shared/api/ble'
import { uuidLabel } from '@shared/protocols/gatt/names'
import { CONDITIONS_PORT, RSSI_PORT, RSSI_SECONDS, subscribePort } from '@shared/protocols/gatt/ports'
import type { Characteristic } from '@shared/protocols/gatt/profile'
import { UserError } from '@shared/util/errors'
import { encodeJson } from '@shared/util/json'
import type { Cancel } from '../../system/clock'
import type { Link, LinkContext } from '../link'
import type { Lease } from './adapters'
import { type GattConnection, validRssi } from './central'
import { connectWithRetry, findPeripheral } from './connect'
import { TaskQueue, TimedOut, within } from '../deadline'
import { GattPorts } from './gatt-ports'

const ANSWER_SECONDS = 10

/** What a source keeps from one connection to the next. */
export interface KnownPeripheral {
  /** Several devices may share a name: a reconnection must find the same one. */
  address: string | null
  /** It is often in the scan response only, and a search by address ends before that comes. */
  name: string
  /** Ports of characteristics. */
  readonly subscribed: Set<string>
}

/** A connected peripheral as a link. `protocols/gatt/ports.ts` says what its ports are. */
export class BleLink implements Link {
  private readonly requests = new TaskQueue()
  private readonly ended = new AbortController()
  private readonly subscribed = new Set<string>()
  private cancelPoll: Cancel = () => {}
  private notifications = 0
  private toldConditions = 'null'

  private constructor(
    private readonly connection: GattConnection,
    private readonly ports: GattPorts,
    private readonly lease: Lease,
    private readonly known: KnownPeripheral,
    private readonly context: LinkContext,
  ) {}

  static async open(options: BleOptions, lease: Lease, known: KnownPeripheral, context: LinkContext): Promise<BleLink> {
    const { adapter } = lease
    const { clock, device } = context
    await adapter.ready()
    const signal = AbortSignal.any([context.signal, adapter.failed])
    const search = { ...options, target: known.address ?? options.target, adapter, clock, signal }
    const heard = await findPeripheral(search)
    const [name, { address }] = [heard.name || known.name, heard]
    const made: { link?: BleLink } = {}
    const { connection, services } = await connectWithRetry(search, address, {
      notified: (characteristic, bytes) => made.link?.notify(made.link.ports.portOf(characteristic), bytes),
      lost: (message) => made.link?.lose(message),
    })
    const { gattService } = device
    if (gattService !== undefined && !services.some(({ uuid }) => uuid === gattService)) {
      await connection.disconnect()
      throw new UserError(
        `${options.target} has no ${uuidLabel(gattService)} service. Look at it with the device "gatt".`,
      )
    }
    Object.assign(known, { address, name })
    const link = new BleLink(connection, new GattPorts({ version: 1, name, address, services }), lease, known, context)
    made.link = link
    // The device may have changed since, and then has fewer to offer.
    for (const port of known.subscribed) link.write(Uint8Array.of(1), subscribePort(port)).catch(() => {})
    link.poll(false)
    return link
  }

  get characteristics(): readonly Characteristic[] {
    return this.ports.characteristics
  }

  /** What fits in one packet, after the three bytes that name the operation and the characteristic. */
  async maxWriteBytes(): Promise<number> {
    return (await this.inTime('request for the MTU', () => this.connection.mtu())) - 3
  }

  async write(bytes: Uint8Array, port: string): Promise<void> {
    const request = this.ports.request(port, bytes)
    const { connection } = this
    const value = Uint8Array.from(bytes)
    if (request.operation === 'table') return this.requests.run(async () => this.deliver(request.answer, port))
    const { operation, characteristic } = request
    await this.ask(`${operation} request for ${uuidLabel(characteristic.uuid)}`, async () => {
      if (operation === 'write')
        return connection.write(characteristic, value, characteristic.properties.includes('write'))
      if (operation === 'read') return this.deliver(await connection.read(characteristic), port)
      const on = value[0] === 1
      if (on === this.subscribed.has(characteristic.port)) return
      await connection.subscribe(characteristic, on)
      for (const ports of [this.subscribed, this.known.subscribed]) ports[on ? 'add' : 'delete'](characteristic.port)
      this.deliver(Uint8Array.of(Number(on)), port)
    })
  }

  async close(): Promise<void> {
    this.end('The link was closed.')
    await this.connection.disconnect()
    await this.lease.release()
  }

  private ask<Result>(what: string, request: () => Promise<Result>): Promise<Result> {
    return this.requests.run(() => this.inTime(what, request))
  }

  private inTime<Result>(what: string, request: () => Promise<Result>): Promise<Result> {
    const message = (): string => `The device refused the ${what}, or did not answer in ${ANSWER_SECONDS} s.`
    return within({ clock: this.context.clock, seconds: ANSWER_SECONDS, message, signal: this.ended.signal }, request)
  }

  private poll(hasAnswered: boolean): void {
    if (this.ended.signal.aborted) return
    const conditions = this.connection.conditions()
    const text = JSON.stringify(conditions)
    if (text !== this.toldConditions) this.deliver(encodeJson(conditions), CONDITIONS_PORT)
    this.toldConditions = text
    this.cancelPoll = this.context.clock.after(RSSI_SECONDS, async () =>
      this.poll(conditions?.measuresRssi !== false && (await this.measureRssi(hasAnswered))),
    )
  }

  /**
   * Also the watchdog: a hung adapter reports no lost link, but stops answering this. Some never answer, so it is not
   * queued with the GATT requests. Gives whether the adapter has ever answered.
   */
  private async measureRssi(hasAnswered: boolean): Promise<boolean> {
    const before = this.notifications
    try {
      const rssi = validRssi(await this.inTime('request for RSSI', () => this.connection.rssi()))
      if (rssi !== null) this.deliver(Uint8Array.of(rssi), RSSI_PORT)
      return true
    } catch (error) {
      const silent = error instanceof TimedOut && this.notifications === before
      if (hasAnswered && silent) this.lose('The Bluetooth adapter stopped answering.')
      return hasAnswered
    }
  }

  private notify(port: string, bytes: Uint8Array): void {
    this.notifications++
    this.deliver(bytes, port)
  }

  private deliver(bytes: Uint8Array, port: string): void {
    if (!this.ended.signal.aborted) this.context.data(bytes, port)
  }

  private lose(message: string): void {
    if (this.ended.signal.aborted) return
    this.end(message)
    this.lease.linger()
    this.context.lost(message)
  }

  private end(message: string): void {
    this.ended.abort(new UserError(message))
    this.cancelPoll()
  }
}
