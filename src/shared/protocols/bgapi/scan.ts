import type { Direction } from '../../model/event'
import type { Header } from './header'

/** `crc` where a CRC follows the frame. */
export type Wrapper = 'plain' | 'crc'

/** A frame, and what surrounds it. */
export interface Find {
  readonly header: Header
  readonly start: number
  /** The byte before it is packet mode's. */
  readonly prefixed: boolean
  readonly wrapper?: Wrapper
}

/** `idle`: the sender has paused, so the end of the bytes may be the end of a frame. `ended`: no more will come. */
export type Supply = 'flowing' | 'idle' | 'ended'

/** Where the search for a frame stands. */
export interface Scan {
  readonly direction: Direction
  readonly buffer: Uint8Array
  /** Where the last frame ended; bytes from there to `at` are being skipped. */
  readonly boundary: number
  readonly at: number
  /** The last frame's length, or 0 if `boundary` is not the end of a frame. It stays in the buffer. */
  readonly lastLength: number
  /** Nothing has been skipped since the stream began or broke off. */
  readonly fresh: boolean
  readonly supply: Supply
  /** Whether commands carry a length prefix. Null until one has been seen. */
  readonly packetMode: boolean | null
  readonly mayHavePrefix: boolean
  /** Frames come in the robust wrapper, so one without it is the inside of a damaged one. */
  readonly wrapped: boolean
  /** Whether a command waits for this response, which makes its header worth trusting. */
  awaits(key: number): boolean
}
