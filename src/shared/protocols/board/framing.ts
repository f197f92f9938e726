import type { FrameListener, Framer } from './framer'
import type { BoardLayout } from './layout'
import { DelimitedFramer, PacketFramer } from './packet-framers'
import { STUFFINGS } from './stuffing'
import { SyncFramer } from './sync-framer'

/** Without `keepsPackets`, as on a serial port or in a plain capture, packets have to be found like frames with a sync. */
export function createFramer({ framing, kinds }: BoardLayout, listener: FrameListener, keepsPackets: boolean): Framer {
  if (framing === 'cobs' || framing === 'slip') return new DelimitedFramer(kinds, STUFFINGS[framing], listener)
  const findable = kinds.every(({ stride, length }) => stride === 0 || length !== null)
  return framing === 'packet' && (keepsPackets || !findable)
    ? new PacketFramer(kinds, listener)
    : new SyncFramer(kinds, listener)
}

/** A frame as it goes on the wire. */
export const wireBytes = ({ framing }: BoardLayout, frame: Uint8Array): Uint8Array =>
  framing === 'cobs' || framing === 'slip' ? STUFFINGS[framing].encode(frame) : frame
