import { blankParams, decodeMessage, encodeFrame, encodeMessage } from '@shared/protocols/bgapi/codec'
import { PARSER_TIMEOUT_SECONDS } from '@shared/protocols/bgapi/decoder'
import { ERROR } from '@shared/protocols/bgapi/errors'
import { type BgapiFrame, Framer } from '@shared/protocols/bgapi/framer'
import { Line } from '@shared/protocols/bgapi/line'
import {
  type CommandName,
  type CommandParams,
  type EventName,
  type EventParams,
  MAX_PAYLOAD,
  type Params,
  type ResponseParams,
  specNamed,
} from '@shared/protocols/bgapi/messages'
import { brokenRules } from '@shared/protocols/bgapi/rules'
import type { SimulatorContext } from '../../links/simulator/simulator'
import type { Controls } from './controls'

export type ModuleContext = Pick<SimulatorContext<unknown, Controls>, 'wire' | 'random' | 'controls'>

/** Each gives the response's parameters, where they are not zero. Events that it raises follow the response. */
export type Handlers = {
  readonly [Name in CommandName]?: (params: CommandParams<Name>) => Partial<ResponseParams<Name>> | void
}

export interface ModuleOptions {
  readonly packetMode: boolean
  readonly address: string
  readonly handlers: Handlers
  /** The module has restarted, by command or by a fault. */
  readonly booted: () => void
  readonly answered?: () => void
}

export const VERSION = { major: 1, minor: 3, patch: 2, build: 122, ll_version: 3, protocol_version: 1, hw: 1 }

/** A module's command parser. A command with no handler succeeds and does nothing. */
export class SimulatedModule {
  private readonly framer: Framer
  private readonly handlers: Handlers
  /** Events that wait for the response being made. */
  private held: Uint8Array[] | null = null
  private quietSeconds = 0
  private upSeconds = 0

  constructor(
    private readonly context: ModuleContext,
    private readonly options: ModuleOptions,
  ) {
    const unreadable = (): void =>
      this.reject(this.quietSeconds > PARSER_TIMEOUT_SECONDS ? ERROR.timeout : ERROR.command_not_recognized)
    this.framer = new Framer(
      'tx',
      { frame: (frame) => this.obey(frame), unreadable },
      options.packetMode ? 'on' : 'off',
      new Line('bluegiga'),
    )
    this.handlers = {
      system_get_info: () => VERSION,
      system_address_get: () => ({ address: options.address }),
      system_get_connections: () => ({ maxconn: 1 }),
      system_reset: () => this.boot(),
      ...options.handlers,
    }
  }

  receive(bytes: Uint8Array): void {
    this.quietSeconds = 0
    this.framer.push(bytes)
    this.framer.settle()
  }

  advance(seconds: number): void {
    this.quietSeconds += seconds
    this.upSeconds += seconds
    if (this.quietSeconds > PARSER_TIMEOUT_SECONDS && this.framer.pending.length > 0) this.framer.flush()
    const { rebootEvery } = this.context.controls()
    if (rebootEvery > 0 && this.upSeconds >= rebootEvery) this.boot()
  }

  boot(): void {
    this.upSeconds = 0
    this.options.booted()
  }

  raise<Name extends EventName>(name: Name, params: EventParams<Name>): void {
    const frame = encodeMessage({ kind: 'event', name, params: params as Params })
    if (this.held) this.held.push(frame)
    else this.context.wire.send(frame)
  }

  /** Whether a fault that has this share, in per cent, happens now. */
  happens(fault: 'unanswered' | 'refused' | 'wrongPrefix' | 'failedConnects'): boolean {
    return this.context.random.chance(this.context.controls()[fault] / 100)
  }

  private reject(reason: number): void {
    this.raise('system_protocol_error', { reason })
  }

  private obey({ spec, bytes, prefix }: BgapiFrame): void {
    if (this.options.packetMode && prefix !== bytes.length) return this.reject(ERROR.command_not_recognized)
    if (!spec) return this.reject(ERROR.command_not_recognized)
    if (bytes[0] > 0 || bytes[1] > MAX_PAYLOAD) return this.reject(ERROR.command_too_long)
    if (this.happens('unanswered')) return
    const params: Params = decodeMessage(spec, bytes).params
    const handler = this.handlers[spec.name as CommandName] as ((params: Params) => Params | void) | undefined
    // The WiER's own connection_update is out of spec, and a real module's response to it is not documented.
    const invalid = spec.name !== 'connection_update' && brokenRules(spec, params).length > 0
    const events: Uint8Array[] = (this.held = [])
    const answer = invalid ? { result: ERROR.invalid_parameter } : handler?.(params)
    this.held = null
    const response = specNamed('response', spec.name)
    const echoed = 'connection' in params ? { connection: params.connection } : null
    if (response) this.context.wire.send(encodeFrame(response, { ...blankParams(response), ...echoed, ...answer }))
    for (const event of events) this.context.wire.send(event)
    this.options.answered?.()
  }
}
