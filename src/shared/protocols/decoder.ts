import type { ChannelSpec } from '../model/channel'
import type { Direction, Problem } from '../model/event'
import type { EmittedEvent } from '../model/packed-event'

/** Bytes as a link delivered them. They are valid only during the call: copy what you keep. */
export interface Chunk {
  /** Seconds on the session's axis. NaN in a plain capture, which has no times. */
  readonly time: number
  readonly direction: Direction
  /** Which stream of the link: '' for a serial port, or a characteristic's UUID. */
  readonly port: string
  readonly bytes: Uint8Array
}

/** Bytes in, typed results out, with no I/O and no clock. Any split of the input gives the same output. */
export interface Decoder {
  push(chunk: Chunk): void
  /** The stream broke off (link lost, damaged block). What follows does not continue it. */
  interrupt(time: number): void
  finish(time: number): void
  /** Passes on the samples that it gathers for speed from bytes with no times, so that a cut can tell where they came from. */
  passOnSamples?(): void
  /** Where nothing decodes and the cause is plain: what the bytes are, and the cure. It follows "they are". */
  diagnose?(): string | null
  /**
   * Chunks that put a new decoder in this one's state: the last configuration sent, an unfinished
   * frame. They open a recording that starts in mid-stream, and carry over a change of settings.
   */
  handover?(): Omit<Chunk, 'time'>[]
  /** Its traces go on across a change of settings, and it pauses those that do not. */
  readonly marksOwnGaps?: boolean
}

/** Takes one channel's samples. NaN stands for a lost sample. */
export interface ChannelWriter {
  /**
   * Starts evenly spaced samples, after a gap if there were samples before. Time never runs backwards.
   * With `goesOn` there is no gap if they follow straight on, as after a handover.
   */
  begin(time: number, sampleRate: number, goesOn?: boolean): void
  push(value: number): void
  append(values: Float64Array): void
  /** Lost samples: placeholders that keep later times right. */
  skip(count: number): void
  /** Samples that bring their own times, in place of `begin` and `append`. */
  appendTimed(times: Float64Array, values: Float64Array): void
  /** Puts a gap before the next timed sample. */
  pause(): void
  /** Says why the time base is known to be wrong, or clears that with null. */
  distrust(reason: string | null): void
}

/** Names a piece of device state, such as battery level, and gives its type. It must survive JSON. */
export interface StateKey<State> {
  readonly name: string
  readonly sample?: State
}

export const stateKey = <State>(name: string): StateKey<State> => ({ name })

/** Where a decoder or an importer puts its results. */
export interface Sink<Event extends EmittedEvent = EmittedEvent> {
  /** The same name gives the same channel. */
  channel(spec: ChannelSpec): ChannelWriter
  event(event: Event): void
  problem(problem: Problem): void
  /** Each value is stored, so a panel can follow the replay position: set it on change, a few times a second at most. */
  state<State>(key: StateKey<State>, time: number, value: State): void
  /** A caveat on the whole source, listed by `info` and in the window. Repeats are dropped. */
  warn(message: string): void
}

/**
 * Where samples go on after a pause. A device whose clock runs fast is ahead of the arrival times,
 * so the pause is added to its own time to keep the gap's true length.
 */
export function resumeTime(samplesEnd: number, lastArrival: number, arrival: number): number {
  if (Number.isNaN(arrival)) return Number.isFinite(samplesEnd) ? samplesEnd : 0
  const ahead = samplesEnd - lastArrival
  return ahead > 0 ? arrival + ahead : arrival
}
