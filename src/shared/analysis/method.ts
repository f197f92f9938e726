import type { Role } from '../model/channel'

export type MarkKind = 'beat' | 'breath'

/** Where a detector puts what it finds, in order of time. */
export interface MarkSink {
  /** `index` counts from the detector's first sample, and may be fractional. */
  mark(index: number): void
  /** Something was passed over as noise, so the time from the last mark to the next is no interval. */
  reject(): void
}

/** Finds marks in one unbroken run of finite, evenly spaced samples, of any scale, offset and polarity. */
export interface Detector {
  /** The next fifth of a second. The values are valid only during the call, and must not be changed. */
  push(values: Float64Array): void
  /** The run is over: flush the marks still held. */
  finish(): void
}

/** How channels of one role are measured. Each file in `methods/` exports one. Times are in seconds. */
export interface Method {
  readonly role: Role
  readonly kind: MarkKind
  /** The help text of `analyze ROLE`. */
  readonly description: string
  /** The `quantity` and `label` of the rate's reading. */
  readonly quantity: string
  readonly label: string
  /** In samples/s. */
  readonly minimumRate: number
  /** In Hz: where this signal has much of its power, and the others little. */
  readonly band: readonly [low: number, high: number]
  /** A channel with this share of its power in the band is as likely as any to be this signal. */
  readonly ampleBandShare: number
  /** A longer time between marks is a break, not an interval. */
  readonly longestInterval: number
  /** A loss up to this long is bridged, and the detector continues. */
  readonly longestBridge: number
  /** The longest that the detector holds a mark back. */
  readonly delay: number
  /** The reading is the mean rate over this long. */
  readonly averaging: number
  /** Flatness and clipping are judged over this long. */
  readonly inspection: number
  /** The signal is clipped when this share of it sits at its limits. */
  readonly clippedShare: number
  /** The detector marks nothing in noise, so a lack of marks is reported as noise. */
  createDetector(sampleRate: number, sink: MarkSink): Detector
}
