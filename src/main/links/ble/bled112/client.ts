import { decodeMessage, encodeMessage } from '@shared/protocols/bgapi/codec'
import { errorInWords } from '@shared/protocols/bgapi/errors'
import { type BgapiFrame, Framer } from '@shared/protocols/bgapi/framer'
import { Line } from '@shared/protocols/bgapi/line'
import {
  bluegigaTable,
  type CommandName,
  type CommandParams,
  type Event,
  type Params,
  type ResponseParams,
} from '@shared/protocols/bgapi/messages'
import { UserError } from '@shared/util/errors'
import type { Carrier } from '../../carrier'
import type { Clock } from '../../../system/clock'
import { Listeners } from '../../../system/listeners'
import { TaskQueue, within } from '../../deadline'

const RESPONSE_SECONDS = 3

/** The host's end of a BGAPI line: one command at a time, each awaited. */
export class BgapiClient {
  readonly onEvent = new Listeners<[Event]>()
  private readonly commands = new TaskQueue()
  private readonly failure = new AbortController()
  private awaited: { name: string; resolve: (params: Params) => void } | null = null

  constructor(
    private readonly carrier: Carrier,
    private readonly clock: Clock,
    private readonly label: string,
  ) {
    const framer = new Framer(
      'rx',
      {
        frame: (frame) => this.take(frame),
        awaits: (key) => this.awaited !== null && bluegigaTable().numbered('response', key)?.name === this.awaited.name,
      },
      'auto',
      new Line('bluegiga'),
    )
    carrier.onBytes.add((bytes) => framer.push(bytes))
    carrier.onStop.add(() => this.failure.abort(new UserError(`The BLED112 on ${label} has gone.`)))
  }

  /** Aborts when the line has gone or the dongle has stopped answering, with a `UserError` as its reason. */
  get failed(): AbortSignal {
    return this.failure.signal
  }

  /** Gives the response, whatever its result. */
  ask<Name extends CommandName>(name: Name, params: CommandParams<Name>): Promise<ResponseParams<Name>> {
    const message = (): string =>
      `${this.label} did not answer ${name}. Check that it is a BLED112 with the BGAPI firmware, and plug it in again.`
    const deadline = { clock: this.clock, seconds: RESPONSE_SECONDS, message, signal: this.failed }
    return this.commands.run(async () => {
      const frame = encodeMessage({ kind: 'command', name, params: params as Params })
      const exchange = (resolve: (params: Params) => void, reject: (error: unknown) => void): void => {
        this.awaited = { name, resolve }
        this.carrier.send(frame).catch(reject)
      }
      try {
        return (await within(deadline, () => new Promise(exchange))) as ResponseParams<Name>
      } catch (error) {
        // After a lost response the dongle's state is unknown.
        this.failure.abort(error)
        throw error
      }
    })
  }

  /** As `ask`, but a failed result throws. */
  async demand<Name extends CommandName>(name: Name, params: CommandParams<Name>): Promise<ResponseParams<Name>> {
    const response = await this.ask(name, params)
    const { result } = response as Params
    if (result) throw new UserError(`The BLED112 refused ${name}: ${errorInWords(Number(result))}.`)
    return response
  }

  /**
   * Runs `start` and shows each event to `watch` until that gives a result or throws. Watching begins first,
   * since an event can come in the same read as the response.
   */
  until<Result>(
    start: () => Promise<unknown>,
    watch: (event: Event) => Result | undefined,
    signal: AbortSignal,
  ): Promise<Result> {
    const stops: (() => void)[] = []
    return new Promise<Result>((resolve, reject: (error: unknown) => void) => {
      for (const source of [signal, this.failed]) {
        const onAbort = (): void => reject(source.reason)
        if (source.aborted) return onAbort()
        source.addEventListener('abort', onAbort)
        stops.push(() => source.removeEventListener('abort', onAbort))
      }
      const stopWatching = this.onEvent.add((event) => {
        try {
          const result = watch(event)
          if (result !== undefined) resolve(result)
        } catch (error) {
          reject(error)
        }
      })
      stops.push(stopWatching)
      start().catch(reject)
    }).finally(() => stops.forEach((stop) => stop()))
  }

  private take({ spec, bytes }: BgapiFrame): void {
    const message = spec && decodeMessage(spec, bytes)
    if (message?.kind === 'event') return this.onEvent.emit(message)
    if (!message || message.name !== this.awaited?.name) return
    this.awaited.resolve(message.params)
    this.awaited = null
  }
}
