import { blankParams, decodeParams, encodeFrame } from '@shared/protocols/bgapi/codec'
import { PARSER_TIMEOUT_SECONDS } from '@shared/protocols/bgapi/decoder'
import { type BgapiFrame, Framer } from '@shared/protocols/bgapi/framer'
import { Line } from '@shared/protocols/bgapi/line'
import { type Kind, MessageTable, type Params } from '@shared/protocols/bgapi/messages'
import { brokenRules } from '@shared/protocols/bgapi/rules'
import { type ApiFile, bluetoothFile, entriesOf, silabsTable } from '@shared/protocols/bgapi/silabs/api'
import { wrap } from '@shared/protocols/bgapi/silabs/wrapper'
import type { ModuleContext } from './module'

export const STATUS = {
  invalidState: 0x02,
  invalidParameter: 0x21,
  invalidHandle: 0x25,
  invalidCommand: 0x48,
  commandIncomplete: 0x4a,
  closedLocally: 0x1016,
  notEstablished: 0x103e,
} as const

const OWN_VERSION = '9.0.0'
/** What it says where no API file is loaded: enough for one connection. */
const OWN_MESSAGES = [
  ['1 0 system system_hello', ''],
  ['5 3 scanner scanner_start', 'scanning_phy discover_mode'],
  ['5 5 scanner scanner_stop', ''],
  ['6 4 connection connection_open', 'address:address address_type initiating_phy', 'connection'],
  ['6 5 connection connection_close', 'connection'],
  ['9 3 gatt gatt_discover_characteristics', 'connection service:u32'],
  ['9 5 gatt gatt_set_characteristic_notification', 'connection characteristic:handle flags'],
]
  .flatMap(([head, params, returns = '']) => [`command ${head} ${params}`, `response ${head} result:status ${returns}`])
  .concat([
    'command 1 1 system system_reset dfu',
    'event 1 0 system system_boot major:u16 minor:u16 patch:u16 build:u16 bootloader:u32 hw:u16 hash:u32',
    'event 1 6 system system_error reason:status data:bytes',
    'event 6 0 connection connection_opened address:address address_type role connection bonding advertiser sync:u16',
    'event 6 1 connection connection_closed reason:status connection',
    'event 9 2 gatt gatt_characteristic connection characteristic:handle properties uuid:uuid',
    'event 9 4 gatt gatt_characteristic_value connection characteristic:handle att_opcode offset:u16 value:bytes',
    'event 9 6 gatt gatt_procedure_completed connection result:status',
  ])
  .join('\n')

/** Each gives the response's parameters, where they are not zero. Events that it raises follow the response. */
export type SilabsHandlers = Readonly<Record<string, ((params: Params) => Params | void) | undefined>>

/** The command parser of an EFR32, by whichever table is at hand. A command with no handler succeeds and does nothing. */
export class SilabsModule {
  /** Gets each event, as a host would. */
  onEvent: (name: string, params: Params) => void = () => {}
  private readonly table: MessageTable
  private readonly version: Params
  private readonly framer: Framer
  private held: (() => void)[] | null = null
  private quietSeconds = 0
  private upSeconds: number | null = null

  constructor(
    private readonly context: ModuleContext,
    files: readonly ApiFile[] | null,
    private readonly handlers: SilabsHandlers,
  ) {
    const file = bluetoothFile(files)
    this.table = file ? silabsTable(files) : new MessageTable(entriesOf({ device: 4, messages: OWN_MESSAGES }))
    const [major = 0, minor = 0, patch = 0] = ((file?.version ?? OWN_VERSION).match(/\d{1,4}/g) ?? []).map(Number)
    this.version = { major, minor, patch, build: 1 }
    const unreadable = (): void =>
      this.reject(this.quietSeconds > PARSER_TIMEOUT_SECONDS ? STATUS.commandIncomplete : STATUS.invalidCommand)
    this.framer = new Framer(
      'tx',
      { frame: (frame) => this.obey(frame), unreadable },
      'off',
      new Line('silabs', this.table),
    )
  }

  receive(bytes: Uint8Array): void {
    this.quietSeconds = 0
    this.framer.push(bytes)
    this.framer.settle()
  }

  advance(seconds: number): void {
    const { rebootEvery } = this.context.controls()
    if (this.upSeconds === null || (rebootEvery > 0 && this.upSeconds >= rebootEvery)) this.boot()
    this.upSeconds = (this.upSeconds ?? 0) + seconds
    this.quietSeconds += seconds
    if (this.quietSeconds > PARSER_TIMEOUT_SECONDS && this.framer.pending.length > 0) this.framer.flush()
  }

  /** As it goes on the wire. Null if the table lacks the message; fields that are not given are zero. */
  encode(kind: Kind, name: string, params: Params): Uint8Array | null {
    const spec = this.table.named(kind, name)
    if (!spec) return null
    const frame = encodeFrame(spec, { ...blankParams(spec), ...params })
    const { wrapper } = this.context.controls()
    return wrapper === 'none' ? frame : wrap(frame, wrapper)
  }

  raise(name: string, params: Params): void {
    if (this.held) return void this.held.push(() => this.raise(name, params))
    this.send('event', name, params)
    this.onEvent(name, params)
  }

  private send(kind: Kind, name: string, params: Params): void {
    const bytes = this.encode(kind, name, params)
    if (bytes) this.context.wire.send(bytes)
  }

  private boot(): void {
    this.upSeconds = 0
    this.handlers.system_boot?.({})
    this.raise('system_boot', this.version)
  }

  private reject(reason: number): void {
    this.raise('system_error', { reason })
  }

  private answer(name: string, params: Params): Params | void {
    if (name === 'system_reset' || name === 'system_reboot') return this.boot()
    if (name === 'system_get_version') return this.version
    return Object.hasOwn(this.handlers, name) ? this.handlers[name]?.(params) : undefined
  }

  private obey({ spec, bytes }: BgapiFrame): void {
    if (!spec) return this.reject(STATUS.invalidCommand)
    const params = decodeParams(spec, bytes)
    if (Object.keys(params).length < spec.params.length) return this.reject(STATUS.commandIncomplete)
    if (this.context.random.chance(this.context.controls().unanswered / 100)) return
    const events: (() => void)[] = (this.held = [])
    const answer =
      brokenRules(spec, params).length > 0 ? { result: STATUS.invalidParameter } : this.answer(spec.name, params)
    this.held = null
    this.send('response', spec.name, answer ?? {})
    for (const raise of events) raise()
  }
}
