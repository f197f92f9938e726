import type { Direction } from '@shared/model/event'
import { checked } from '@shared/util/checked'
import type { JsonObject } from '@shared/util/json'
import { Random } from '@shared/util/random'
import type { Simulator } from './simulator'
import type { Cancel } from '../../system/clock'
import type { Link, LinkContext } from '../link'

export type Fault = 'unplug' | 'drop-byte' | 'corrupt-byte'

/** What a simulated device keeps while it is unplugged. */
export interface SimulatedBoard {
  readonly random: Random
  readonly baudRate: number | null
  controls: JsonObject
}

// About the pace at which a USB serial adapter hands over what it has gathered.
const TICK_SECONDS = 0.01
// After a stall, such as a suspended computer, the simulation does not try to make up more than this.
const MAX_STEP_SECONDS = 5

/** Runs a device's simulator against the clock. */
export class SimulatorLink implements Link {
  private readonly simulator: Simulator
  private readonly stopTicking: Cancel
  private pendingFault: Fault | null = null
  private received: [bytes: Uint8Array, port: string][] = []
  private closed = false

  constructor(
    readonly board: SimulatedBoard,
    private readonly context: LinkContext,
  ) {
    const { device, settings, clock } = context
    this.simulator = device.createSimulator({
      wire: { send: (...sent) => this.deliver(...sent), hangUp: () => this.inject('unplug') },
      random: board.random,
      settings,
      controls: () => board.controls,
      baudRate: board.baudRate,
    })
    let last = clock.now()
    this.stopTicking = clock.every(TICK_SECONDS, () => {
      const now = clock.now()
      // One that plays a host too must hear what was sent before that host's next commands, or answer out of order.
      if (device.isConversation) this.passOnReceived()
      this.simulator.advance(Math.min(now - last, MAX_STEP_SECONDS))
      last = now
      this.passOnReceived()
    })
  }

  configure(controls: JsonObject): void {
    this.board.controls = checked(this.context.device.controls, { ...this.board.controls, ...controls }, 'Simulator')
  }

  inject(fault: Fault): void {
    if (fault !== 'unplug') {
      this.pendingFault = fault
    } else if (!this.closed) {
      void this.close()
      this.context.lost('The simulated device was unplugged.')
    }
  }

  write(bytes: Uint8Array, port: string): Promise<void> {
    this.received.push([Uint8Array.from(bytes), port])
    return Promise.resolve()
  }

  close(): Promise<void> {
    this.closed = true
    this.stopTicking()
    return Promise.resolve()
  }

  /** Answers come a tick later, as over a wire, and never inside the caller's write. */
  private passOnReceived(): void {
    for (const [bytes, port] of this.received.splice(0)) this.simulator.receive?.(bytes, port)
  }

  private deliver(bytes: Uint8Array, port?: string, direction?: Direction): void {
    if (this.closed || bytes.length === 0) return
    this.context.data(this.pendingFault ? this.damage(bytes) : bytes, port, direction)
  }

  private damage(bytes: Uint8Array): Uint8Array {
    const { random } = this.board
    const victim = random.below(bytes.length)
    const dropped = this.pendingFault === 'drop-byte'
    this.pendingFault = null
    if (dropped) return bytes.filter((_, at) => at !== victim)
    return bytes.map((byte, at) => (at === victim ? byte ^ (1 + random.below(255)) : byte))
  }
}

export const newBoard = (seed: number, baudRate: number | null, controls: JsonObject): SimulatedBoard => ({
  random: new Random(seed),
  baudRate,
  controls,
})
