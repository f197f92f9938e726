import type { BgapiFrame } from './framer'
import type { Owner } from './handles'

const MAX_BUFFERS = 64

/**
 * One direction's last notification. It waits here for the bytes after it, since only they show that its frame lost a
 * byte or gained one.
 */
export class HeldValue {
  waits = false
  owner: Owner = null
  handle = 0
  /** The connection that one of the module's own values goes to. */
  recipient: number | undefined = undefined
  time = NaN
  bytes = new Uint8Array(0)
  /** Of its frame, on the wire. */
  frameLength = 0
  private readonly buffers = new Map<number, Uint8Array<ArrayBuffer>>()

  /** `offset` is where the value begins in the frame. */
  hold(frame: BgapiFrame, offset: number, owner: Owner, handle: number, recipient: number | undefined): void {
    const { wire, start, length } = frame
    if (this.bytes.length !== length - offset) this.bytes = this.bufferOf(length - offset)
    const { bytes } = this
    for (let at = 0; at < bytes.length; at++) bytes[at] = wire[start + offset + at]
    this.waits = true
    this.owner = owner
    this.handle = handle
    this.recipient = recipient
    this.time = frame.time
    this.frameLength = wire.length
  }

  private bufferOf(length: number): Uint8Array<ArrayBuffer> {
    if (this.buffers.size >= MAX_BUFFERS) this.buffers.clear()
    const buffer = this.buffers.get(length) ?? new Uint8Array(Math.max(0, length))
    this.buffers.set(length, buffer)
    return buffer
  }
}
