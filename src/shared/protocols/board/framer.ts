import type { FrameKind } from './layout'

export interface FrameListener {
  /** The frame is [start, start + length). The bytes stay valid until the framer's call returns. */
  frame(bytes: Uint8Array, start: number, length: number, kind: FrameKind): void
  /** Bytes that are in no frame, their place in the stream, and why. */
  skipped(bytes: Uint8Array, offset: number, cause: string): void
  /** Frames lie back to back, and each fails in this way. */
  misfit?(cause: string): void
}

/** Finds a board's frames in what its link delivers. */
export interface Framer {
  /** The bytes that are not decided yet. */
  readonly pending: Uint8Array
  push(bytes: Uint8Array): void
  /** No more bytes will follow these. */
  flush(): void
}
