import { FULL_NAME } from '@shared/protocols/bgapi/advert'
import { ERROR } from '@shared/protocols/bgapi/errors'
import type { CommandParams } from '@shared/protocols/bgapi/messages'
import { LINK_FLAG, NO_BOND } from '@shared/protocols/bgapi/types'
import { uuidToWire } from '@shared/protocols/bgapi/value-text'
import { encodeUtf8, toHex } from '@shared/util/bytes'
import { clamp } from '@shared/util/clamp'
import type { PeripheralModel } from '../../links/ble/peripheral-model'
import type { Simulator } from '../../links/simulator/simulator'
import { AttClient } from './att-client'
import { type Handlers, type ModuleContext, SimulatedModule } from './module'

const ADDRESS = 'c0:ff:ee:00:00:10'
const MAX_ADVERT_BYTES = 31
const GENERAL_DISCOVERABLE = '020106'
const PACKET = { advert: 0, scanResponse: 4 }
const connection = 0

type Request = CommandParams<'gap_connect_direct'>

const field = (type: number, hex: string): string => toHex([hex.length / 2 + 1, type]) + hex

/** A BLED112 with one peripheral in range. */
export class SimulatedDongle implements Simulator {
  private readonly module: SimulatedModule
  private readonly att: AttClient
  private procedure: 'scanning' | Request | null = null
  private link: Request | null = null
  private activeScan = false
  private sinceAdvert = Infinity

  constructor(
    context: ModuleContext,
    private readonly peripheral: PeripheralModel,
  ) {
    this.att = new AttClient(() => this.module, peripheral)
    this.module = new SimulatedModule(context, {
      packetMode: false,
      address: ADDRESS,
      handlers: { ...this.gapHandlers(), ...this.connectionHandlers(), ...this.att.handlers() },
      // No system_boot is sent over USB: the port goes away and comes back.
      booted: () => {
        this.peripheral.disconnect()
        context.wire.hangUp()
      },
    })
  }

  receive(bytes: Uint8Array): void {
    this.module.receive(bytes)
  }

  advance(seconds: number): void {
    const { peripheral, procedure } = this
    this.module.advance(seconds)
    peripheral.advance(seconds)
    this.sinceAdvert += seconds
    if (this.sinceAdvert < (peripheral.advertisingInterval ?? Infinity) || peripheral.advertisingInterval === null)
      return
    this.sinceAdvert = 0
    if (procedure === 'scanning') this.reportAdvert()
    else if (procedure?.address === peripheral.address) this.connect(procedure)
  }

  private gapHandlers(): Handlers {
    const begin = (procedure: 'scanning' | Request) => {
      if (this.procedure) return { result: ERROR.device_in_wrong_state }
      this.procedure = procedure
    }
    return {
      gap_set_scan_parameters: ({ active }) => void (this.activeScan = active === 1),
      gap_discover: () => begin('scanning'),
      gap_connect_direct: (request) => (this.link ? { result: ERROR.connection_limit_exceeded } : begin(request)),
      gap_end_procedure: () => {
        if (!this.procedure) return { result: ERROR.device_in_wrong_state }
        this.procedure = null
      },
    }
  }

  private connectionHandlers(): Handlers {
    return {
      connection_get_rssi: () => ({ rssi: this.link ? this.rssi() : 0 }),
      connection_get_status: () => this.reportStatus(0),
      connection_update: ({ interval_min: conn_interval_min, timeout, latency }) => {
        if (!this.link) return { result: ERROR.not_connected }
        this.link = { ...this.link, conn_interval_min, timeout, latency }
        this.reportStatus(LINK_FLAG.parametersChange)
      },
      connection_disconnect: (params) => {
        if (!this.link || params.connection !== connection) return { result: ERROR.not_connected }
        this.peripheral.disconnect()
        this.drop(ERROR.connection_terminated_by_local_host)
      },
    }
  }

  private rssi(): number {
    return clamp(this.peripheral.rssi(), -103, -38)
  }

  private reportAdvert(): void {
    const { address: sender, name, advertisedServices } = this.peripheral
    const report = (packet_type: number, data: string): void =>
      this.module.raise('gap_scan_response', {
        rssi: this.rssi(),
        packet_type,
        sender,
        address_type: 0,
        bond: NO_BOND,
        data,
      })
    const advert = advertisedServices.reduce((data, uuid) => {
      const longer = data + field(uuid.length === 4 ? 2 : 6, uuidToWire(uuid))
      return longer.length <= 2 * MAX_ADVERT_BYTES ? longer : data
    }, GENERAL_DISCOVERABLE)
    report(PACKET.advert, advert)
    if (this.activeScan)
      report(PACKET.scanResponse, field(FULL_NAME, toHex(encodeUtf8(name).subarray(0, MAX_ADVERT_BYTES - 2))))
  }

  private connect(request: Request): void {
    this.procedure = null
    this.link = request
    this.reportStatus(LINK_FLAG.completed)
    if (this.module.happens('failedConnects')) return this.drop(ERROR.connection_failed_to_be_established)
    this.att.open()
    this.peripheral.connect({
      notify: (uuid, bytes) => this.att.notify(uuid, bytes),
      hangUp: () => this.drop(ERROR.connection_timeout),
    })
  }

  private reportStatus(change: number): void {
    const { link } = this
    this.module.raise('connection_status', {
      connection,
      flags: link ? LINK_FLAG.connected | change : 0,
      address: link?.address ?? '00:00:00:00:00:00',
      address_type: link?.addr_type ?? 0,
      conn_interval: link?.conn_interval_min ?? 0,
      timeout: link?.timeout ?? 0,
      latency: link?.latency ?? 0,
      bonding: NO_BOND,
    })
  }

  private drop(reason: number): void {
    this.link = null
    this.att.close()
    this.module.raise('connection_disconnected', { connection, reason })
  }
}
