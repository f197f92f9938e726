import type { EventEmitter } from 'node:events'
import type { ConnectionTiming } from '@shared/protocols/gatt/ports'
import { WANTED_TIMING } from '../../central'

/** The part of noble's HCI layer that sees and sets a connection's timing. Times are in ms. */
export interface Hci extends EventEmitter {
  connUpdateLe(handle: number, minInterval: number, maxInterval: number, latency: number, timeout: number): void
}

// Status, handle, role, address type and address; or status and handle.
type Completed = [number, number, number, string, string, ...Values]
type Updated = [number, number, ...Values]
type Values = [intervalMs: number, latency: number, timeoutMs: number]

/** Follows the timing of the next connection to an address. */
export class TimingWatch {
  private handle: number | null = null
  private timing: ConnectionTiming | null = null

  constructor(
    private readonly hci: Hci,
    private readonly address: string,
    private readonly changed: (timing: ConnectionTiming) => void,
  ) {
    // Before noble's own listener, which reports the connection.
    hci.prependListener('leConnComplete', this.onCompleted).on('leConnUpdateComplete', this.onUpdated)
  }

  /** Linux makes the connection itself, with its own 30 to 50 ms and 420 ms, unless the process is root. */
  correct(): void {
    const { handle, timing } = this
    const { minIntervalMs, maxIntervalMs, timeoutMs } = WANTED_TIMING
    if (handle === null || !timing || (timing.intervalMs <= maxIntervalMs && timing.timeoutMs >= timeoutMs)) return
    this.hci.connUpdateLe(handle, minIntervalMs, maxIntervalMs, 0, timeoutMs)
  }

  stop(): void {
    this.hci.off('leConnComplete', this.onCompleted).off('leConnUpdateComplete', this.onUpdated)
  }

  private readonly onCompleted = (...[status, handle, , , address, ...values]: Completed): void => {
    if (status !== 0 || address !== this.address) return
    this.handle = handle
    this.onUpdated(status, handle, ...values)
  }

  private readonly onUpdated = (...[status, handle, intervalMs, latency, timeoutMs]: Updated): void => {
    if (status === 0 && handle === this.handle) this.changed((this.timing = { intervalMs, latency, timeoutMs }))
  }
}
