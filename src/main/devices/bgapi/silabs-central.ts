import type { Params } from '@shared/protocols/bgapi/messages'
import type { BgapiSettings } from '@shared/protocols/bgapi/settings'
import { ATT_OPCODE, NO_BOND } from '@shared/protocols/bgapi/types'
import { uuidToWire } from '@shared/protocols/bgapi/value-text'
import { layoutOf } from '@shared/protocols/board/layout'
import { toHex } from '@shared/util/bytes'
import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import { boardTemplates } from '../board/shipped'
import { BoardSimulator, controls as boardControls } from '../board/simulator'
import type { Controls } from './controls'
import { type SilabsHandlers, SilabsModule, STATUS } from './silabs-module'

export const PATCH = { address: 'c0:ff:ee:00:00:21', service: 0x10001d, heartRate: 0x12, frames: 0x1b } as const
const ADDRESS = 'c0:ff:ee:00:00:20'
const CHARACTERISTICS = [
  [PATCH.heartRate, '2a37'],
  [PATCH.frames, '6e400003b5a3f393e0a9e50e24dcca9e'],
] as const
// Flags, the Heart Rate service, and the name "Patch".
const ADVERT = '020106' + '03030d18' + '06095061746368'
const ADVERT_SECONDS = 0.1
const NOTIFY = 0x10
const MAX_VALUE_BYTES = 244
const connection = 1

/** An EFR32 with one peripheral in range: a patch that notifies its heart rate, and the frames of the example board. */
export class SilabsCentral implements Simulator {
  readonly module: SilabsModule
  private readonly board: BoardSimulator
  private readonly subscribed = new Set<number>()
  private scanning = false
  private link: 'opening' | 'open' | null = null
  private seconds = 0

  constructor(private readonly context: SimulatorContext<BgapiSettings, Controls>) {
    this.module = new SilabsModule(context, context.settings.api ?? null, {
      ...this.linkHandlers(),
      ...this.gattHandlers(),
    })
    const usual = boardControls.parse({})
    this.board = new BoardSimulator(layoutOf(boardTemplates.get('example')), {
      ...context,
      settings: { description: null, rate: null },
      baudRate: null,
      controls: () => ({ ...usual, heartRate: context.controls().heartRate }),
      wire: { send: (bytes) => this.notify(PATCH.frames, bytes), hangUp() {} },
    })
  }

  receive(bytes: Uint8Array): void {
    this.module.receive(bytes)
  }

  advance(seconds: number): void {
    const isDue = (every: number): boolean =>
      Math.floor((this.seconds + seconds) / every) > Math.floor(this.seconds / every)
    this.module.advance(seconds)
    this.board.advance(seconds)
    if (isDue(ADVERT_SECONDS)) this.hearAdvert()
    if (isDue(1)) this.notify(PATCH.heartRate, Uint8Array.of(0, Math.round(this.context.controls().heartRate)))
    this.seconds += seconds
  }

  private linkHandlers(): SilabsHandlers {
    const scan = (on: boolean) => (): Params | void => {
      if (this.scanning === on) return { result: STATUS.invalidState }
      this.scanning = on
    }
    return {
      system_boot: () => {
        this.scanning = false
        this.link = null
        this.subscribed.clear()
      },
      system_get_identity_address: () => ({ address: ADDRESS }),
      scanner_start: scan(true),
      scanner_stop: scan(false),
      connection_open: ({ address }): Params => {
        if (this.link) return { result: STATUS.invalidState }
        if (address === PATCH.address) this.link = 'opening'
        return { connection }
      },
      connection_close: this.whileOpen(() => this.close(STATUS.closedLocally)),
    }
  }

  private gattHandlers(): SilabsHandlers {
    const procedure = (run: (params: Params) => void) =>
      this.whileOpen((params) => {
        run(params)
        this.module.raise('gatt_procedure_completed', { connection })
      })
    return {
      gatt_discover_primary_services: procedure(() =>
        this.module.raise('gatt_service', { connection, service: PATCH.service, uuid: uuidToWire('180d') }),
      ),
      gatt_discover_characteristics: procedure(() => {
        for (const [characteristic, uuid] of CHARACTERISTICS)
          this.module.raise('gatt_characteristic', {
            connection,
            characteristic,
            properties: NOTIFY,
            uuid: uuidToWire(uuid),
          })
      }),
      gatt_set_characteristic_notification: procedure(({ characteristic, flags }) => {
        if (flags) this.subscribed.add(Number(characteristic))
        else this.subscribed.delete(Number(characteristic))
      }),
    }
  }

  private whileOpen(run: (params: Params) => void): (params: Params) => Params | void {
    return (params) =>
      this.link === 'open' && params.connection === connection ? run(params) : { result: STATUS.invalidHandle }
  }

  private hearAdvert(): void {
    const { module, context } = this
    const peer = { address: PATCH.address, bonding: NO_BOND }
    // The report has one name before stack 4.0, and another after.
    const report = ['scanner_legacy_advertisement_report', 'scanner_scan_report'].find((name) =>
      module.encode('event', name, {}),
    )
    if (this.scanning && this.link !== 'open' && report)
      module.raise(report, { ...peer, rssi: -58, channel: 37, data: ADVERT })
    if (this.link !== 'opening') return
    this.link = 'open'
    module.raise('connection_opened', { ...peer, connection, role: 1, master: 1, advertiser: 0xff, sync: 0xffff })
    if (context.random.chance(context.controls().failedConnects / 100)) return this.close(STATUS.notEstablished)
    module.raise('connection_parameters', { connection, interval: 24, timeout: 400, txsize: 251 })
  }

  private close(reason: number): void {
    this.link = null
    this.subscribed.clear()
    this.module.raise('connection_closed', { connection, reason })
  }

  private notify(characteristic: number, bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length && this.subscribed.has(characteristic); at += MAX_VALUE_BYTES) {
      const value = toHex(bytes.subarray(at, at + MAX_VALUE_BYTES))
      const att_opcode = ATT_OPCODE.handle_value_notification
      this.module.raise('gatt_characteristic_value', { connection, characteristic, att_opcode, value })
    }
  }
}
