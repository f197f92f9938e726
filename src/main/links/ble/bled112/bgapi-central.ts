import type { Advertisement } from '@shared/api/ble'
import type { LinkRequest } from '@shared/api/sources'
import { readAdvert } from '@shared/protocols/bgapi/advert'
import type { Event, EventParams } from '@shared/protocols/bgapi/messages'
import { LINK_FLAG } from '@shared/protocols/bgapi/types'
import { parseHex } from '@shared/util/bytes'
import { messageOf } from '@shared/util/errors'
import type { CarrierSource } from '../../carrier'
import { MAX_DEVICES } from '../adapter'
import {
  type Central,
  type CentralContext,
  CONNECT_PARAMETERS,
  type ConnectionEvents,
  type GattConnection,
} from '../central'
import { BgapiClient } from './client'
import { BgapiConnection } from './connection'

// Listening all the time, and asking for scan responses, which is where many devices put their names.
const SCAN = { scan_interval: 200, scan_window: 200, active: 1 }
const OBSERVATION = 2
const { minInterval, maxInterval, ...SUPERVISION } = CONNECT_PARAMETERS
const PARAMETERS = { conn_interval_min: minInterval, conn_interval_max: maxInterval, ...SUPERVISION }

// The device that is reached through the dongle has the traces.
const DONGLE = { device: 'bgapi', settings: { packetMode: 'off', wier: false } }

export class BgapiCentral implements Central {
  private readonly client: BgapiClient
  private readonly addressTypes = new Map<string, number>()
  private readonly connections = new Map<number, BgapiConnection>()
  private found: ((advertisement: Advertisement) => void) | null = null
  private letGo = (): void => {}
  private closing: Promise<void> | null = null

  private constructor(
    private readonly source: CarrierSource,
    { host, failed }: CentralContext,
  ) {
    const { carrier } = source
    // When the whole bench stops, devices send their final commands through the dongle before its port closes.
    carrier.hostDone = new Promise((resolve) => (this.letGo = resolve))
    const client = (this.client = new BgapiClient(carrier, host.clock, source.label))
    client.onEvent.add((event) => event.name === 'gap_scan_response' && this.heard(event.params))
    client.failed.addEventListener('abort', () => {
      if (this.closing) return
      failed(messageOf(client.failed.reason))
      // After the source has dealt with its loss, or it would go on looking for the port.
      queueMicrotask(() => void this.close())
    })
  }

  static async open(context: CentralContext, link: LinkRequest): Promise<BgapiCentral> {
    const central = new BgapiCentral(await context.host.connectCarrier({ ...DONGLE, link }), context)
    const { client } = central
    try {
      // An earlier host may have left it connected, advertising or scanning. Where it has not, these fail harmlessly.
      await client.ask('connection_disconnect', { connection: 0 })
      await client.ask('gap_set_mode', { discover: 0, connect: 0 })
      await client.ask('gap_end_procedure', {})
      await client.demand('gap_set_scan_parameters', SCAN)
      return central
    } catch (error) {
      await central.close()
      throw error
    }
  }

  async startScan(found: (advertisement: Advertisement) => void): Promise<void> {
    this.found = found
    await this.client.demand('gap_discover', { mode: OBSERVATION })
  }

  async stopScan(): Promise<void> {
    this.found = null
    await this.client.ask('gap_end_procedure', {})
  }

  async connect(address: string, events: ConnectionEvents, signal: AbortSignal): Promise<GattConnection> {
    const { client } = this
    let made: BgapiConnection | undefined
    // It goes on watching while an attempt is called off, because the connection may come about just then.
    const stopWatching = client.onEvent.add(({ name, params }: Event) => {
      if (made || name !== 'connection_status' || params.address !== address || !(params.flags & LINK_FLAG.connected))
        return
      made = new BgapiConnection(client, params, events)
      this.connections.set(params.connection, made)
    })
    const request = { address, addr_type: this.addressTypes.get(address) ?? 0, ...PARAMETERS }
    try {
      return await client.until(
        () => client.demand('gap_connect_direct', request),
        () => made,
        signal,
      )
    } catch (error) {
      await client.ask('gap_end_procedure', {}).catch(() => {})
      await made?.disconnect()
      throw error
    } finally {
      stopWatching()
    }
  }

  close(): Promise<void> {
    return (this.closing ??= this.leave())
  }

  private async leave(): Promise<void> {
    if (this.found) await this.stopScan().catch(() => {})
    for (const connection of this.connections.values()) await connection.disconnect()
    this.letGo()
    await this.source.close()
  }

  private heard({ sender: address, address_type: type, rssi, data }: EventParams<'gap_scan_response'>): void {
    if (!this.addressTypes.delete(address) && this.addressTypes.size >= MAX_DEVICES) {
      const [longestSilent] = this.addressTypes.keys()
      this.addressTypes.delete(longestSilent)
    }
    this.addressTypes.set(address, type)
    this.found?.({ address, rssi, ...readAdvert(parseHex(data)) })
  }
}
