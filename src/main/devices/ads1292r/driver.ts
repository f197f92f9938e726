import {
  bytesToWrite,
  differences,
  hex,
  partOf,
  type RegisterValues,
} from '@shared/protocols/ads1292r/registers/values'
import {
  type BridgeState,
  type CommandName,
  encodeCommand,
  FAILURES,
  measureReport,
  readState,
  STATE,
} from '@shared/protocols/ads1292r/packets'
import type { Chunk } from '@shared/protocols/decoder'
import { PacketScanner } from '@shared/protocols/packet-scanner'
import { UserError } from '@shared/util/errors'
import type { Driver, DriverContext } from '../device'
import { type Settings, wantedRegisters } from './settings'

const RETRY_SECONDS = 0.3
// Opening the port resets an Arduino, whose boot loader then takes up to two seconds.
const ATTEMPTS = 12
const FIRST_WRITABLE = 0x01

class NoAnswer extends UserError {
  constructor() {
    super('The bridge does not answer. Check that the board runs the ads1292r_bridge sketch, and the baud rate.')
  }
}

/** Writes the settings to the chip, and again after the board is reset. Sends one command at a time. */
export class BridgeDriver implements Driver<Settings> {
  private settings: Settings
  private readonly scanner = new PacketScanner(measureReport, {
    packet: (bytes) => bytes[1] === STATE && this.hear(readState(bytes)),
  })
  private tag = 0
  private waiting: ((outcome: BridgeState | UserError) => void) | null = null
  private queue: Promise<unknown> = Promise.resolve()
  private applying: Promise<RegisterValues> | null = null
  private unanswered = false
  private stopped = false

  constructor(private readonly context: DriverContext<Settings>) {
    this.settings = context.settings
    this.configure(context.settings)
  }

  receive({ bytes }: Chunk): void {
    this.scanner.push(bytes)
  }

  configure(settings: Settings): void {
    this.settings = settings
    const applying = (this.applying = this.apply())
    applying.catch((error: unknown) => this.applying === applying && !this.stopped && this.context.report(error))
  }

  /** The registers as read back after the last change of settings. If it rejects, the caller shows the error. */
  applied(): Promise<RegisterValues> {
    const { applying } = this
    this.applying = null
    return applying ?? this.read()
  }

  /** Writes the settings to the chip. For a bench check, `divert` changes the registers first. */
  apply(divert?: (values: RegisterValues) => RegisterValues): Promise<RegisterValues> {
    return this.inTurn(async () => {
      let state = await this.ask('read')
      const part = partOf(state.registers)
      if (!part)
        throw new UserError(
          `The bridge finds no ADS1292R, ADS1292 or ADS1291: the ID reads ${hex(state.registers[0])}. Check the chip's power and wiring.`,
        )
      const usual = wantedRegisters(this.settings, part).with(0, state.registers[0])
      const wanted = divert?.(usual) ?? usual
      if (differences(state.registers, wanted).length > 0)
        state = await this.ask('write', [FIRST_WRITABLE, ...bytesToWrite(wanted)])
      const streaming = this.settings.streaming || divert !== undefined
      if (state.streaming !== streaming) await this.ask(streaming ? 'start' : 'stop')
      return state.registers
    })
  }

  read(): Promise<RegisterValues> {
    return this.run('read')
  }

  run(name: Exclude<CommandName, 'write'>): Promise<RegisterValues> {
    return this.inTurn(async () => (await this.ask(name)).registers)
  }

  async leave(): Promise<void> {
    await this.context.send(encodeCommand('stop', this.nextTag()))
  }

  stop(): void {
    this.stopped = true
    this.waiting?.(new UserError('The bridge was disconnected.'))
  }

  private hear(state: BridgeState): void {
    if (state.tag === this.tag) this.waiting?.(state)
    else if (!this.waiting && (state.result === 'fresh' || this.unanswered)) this.configure(this.settings)
    this.unanswered = false
  }

  /** Tag 0 marks a state packet that answers no command. */
  private nextTag(): number {
    return (this.tag = (this.tag % 255) + 1)
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.queue.then(work)
    this.queue = done.catch(() => {})
    return done
  }

  private ask(name: CommandName, data: readonly number[] = []): Promise<BridgeState> {
    if (this.stopped) return Promise.reject(new UserError('The bridge was disconnected.'))
    const packet = encodeCommand(name, this.nextTag(), data)
    return new Promise((resolve, reject) => {
      let attempts = 0
      const attempt = (): void => {
        if (attempts++ === ATTEMPTS) this.waiting?.(new NoAnswer())
        // A link that fails is reported as lost, which stops this driver.
        else this.context.send(packet).catch(() => {})
      }
      const cancel = this.context.clock.every(RETRY_SECONDS, attempt)
      this.waiting = (outcome) => {
        cancel()
        this.waiting = null
        this.unanswered = outcome instanceof NoAnswer
        if (outcome instanceof UserError) reject(outcome)
        else if (outcome.result === 'done') resolve(outcome)
        else reject(new UserError(FAILURES[outcome.result]))
      }
      attempt()
    })
  }
}
