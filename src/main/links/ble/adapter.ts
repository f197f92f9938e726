import type { Advertisement } from '@shared/api/ble'
import { messageOf, UserError } from '@shared/util/errors'
import type { Cancel, Clock } from '../../system/clock'
import { Listeners } from '../../system/listeners'
import {
  type Central,
  type CentralContext,
  type CentralKind,
  type ConnectionEvents,
  type GattConnection,
  validRssi,
} from './central'
import { TaskQueue, within } from '../deadline'

const ANSWER_SECONDS = 10
/** Phones change their addresses all the time, so a long scan would gather devices without end. */
export const MAX_DEVICES = 500

/** One central, shared by every scan and link on it. It scans only while someone listens and nobody connects. */
export class Adapter {
  private readonly central: Promise<Central>
  private readonly clock: Clock
  private readonly failure = new AbortController()
  private readonly steps = new TaskQueue()
  private readonly onFound = new Listeners<[Advertisement]>()
  private readonly known = new Map<string, Advertisement>()
  private listening = 0
  private scanning = false

  constructor(kind: CentralKind, context: Omit<CentralContext, 'failed'>) {
    this.clock = context.host.clock
    this.central = kind.open({ ...context, failed: (message) => this.fail(new UserError(message)) })
    this.central.catch((error: unknown) => this.fail(error))
  }

  /** Aborts when the adapter has gone, with a `UserError` as its reason. */
  get failed(): AbortSignal {
    return this.failure.signal
  }

  async ready(): Promise<void> {
    await this.central
  }

  /** An advertisement and its scan response each hold part of the facts; `found` gets them merged. */
  scan(found: (advertisement: Advertisement) => void): Cancel {
    const stopListening = this.onFound.add(found)
    let stopped = false
    this.addListeners(1)
    return () => {
      stopListening()
      if (!stopped) this.addListeners(-1)
      stopped = true
    }
  }

  connect(address: string, events: ConnectionEvents, signal: AbortSignal): Promise<GattConnection> {
    const connecting = this.steps.run(async () => {
      await this.setScanning(false)
      signal.throwIfAborted()
      return (await this.central).connect(address, events, signal)
    })
    this.addListeners(0)
    return connecting
  }

  async close(): Promise<void> {
    this.fail(new UserError('Bluetooth was closed.'))
    await this.central.then((central) => central.close()).catch(() => {})
  }

  private addListeners(count: number): void {
    this.listening += count
    this.steps.run(() => this.setScanning(this.listening > 0)).catch((error: unknown) => this.fail(error))
  }

  private async setScanning(wanted: boolean): Promise<void> {
    if (this.scanning === wanted) return
    const central = await this.central
    const message = (): string => 'The Bluetooth adapter does not answer. Unplug it, or turn Bluetooth off and on.'
    await within({ clock: this.clock, seconds: ANSWER_SECONDS, message, signal: this.failed }, () =>
      wanted ? central.startScan((heard) => this.merge(heard)) : central.stopScan(),
    )
    this.scanning = wanted
  }

  private merge(heard: Advertisement): void {
    const before = this.known.get(heard.address)
    const services = [...new Set([...(before?.services ?? []), ...heard.services])]
    // Firmware often pads its name with zero bytes.
    const name = heard.name.replace(/\0.*/s, '') || (before?.name ?? '')
    const merged = { ...heard, name, rssi: validRssi(heard.rssi) ?? before?.rssi ?? null, services }
    if (!before && this.known.size >= MAX_DEVICES) this.known.clear()
    this.known.set(heard.address, merged)
    this.onFound.emit(merged)
  }

  private fail(error: unknown): void {
    this.failure.abort(error instanceof UserError ? error : new UserError(`Bluetooth failed: ${messageOf(error)}`))
  }
}
