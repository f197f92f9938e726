import type { Direction } from '@shared/model/event'
import type { Random } from '@shared/util/random'

/** The device's end of a link. */
export interface SimulatorWire {
  /** `direction` is `tx` only where the simulator plays both ends of a tapped line. */
  send(bytes: Uint8Array, port?: string, direction?: Direction): void
  /** Drops the link, as an unplug or a lost radio would. */
  hangUp(): void
}

export interface SimulatorContext<Settings, Controls> {
  readonly wire: SimulatorWire
  readonly random: Random
  readonly settings: Settings
  /** The controls as they stand now: the user can change them at any time. */
  readonly controls: () => Controls
  readonly baudRate: number | null
}

/** Produces the wire bytes, with the firmware's quirks. It has no clock, so it runs at any speed. */
export interface Simulator {
  advance(seconds: number): void
  receive?(bytes: Uint8Array, port: string): void
}
