import type { EventOf } from '../../model/event'
import type { WierEvent } from '../wier/stream'
import type { WierCounts } from './counts'
import type { FindingEvent } from './findings'
import type { Kind, Params } from './messages'
import type { Wrapper } from './scan'

/** What a frame is, and what the frames before it tell about it. */
export type FrameFacts = Readonly<{
  kind: Kind
  name: string
  class?: string
  /** The length byte of packet mode, with which the event's bytes then begin. */
  prefix?: number
  /** Its own, or that of the command which it answers. */
  handle?: number
  /** The handle's UUID. */
  attribute?: string
  error?: string
  /** The event's bytes begin with the robust wrapper's header, and with `crc` they end in its CRC. */
  wrapper?: Wrapper
  /** The payload is not as long as the API file says. */
  misfit?: 'short' | 'long'
  /** The parameters of a message from an API file, so that its row can be described with no file at hand. */
  layout?: string
}>

export type FrameEvent = EventOf<'bgapi', FrameFacts & { params: Params; exchange?: number; latencyMs?: number | null }>

type PlacedLoss = EventOf<'loss', Extract<WierEvent, { type: 'loss' }>['fields'] & Pick<WierCounts, 'side'>>

export type BgapiEvent = FrameEvent | FindingEvent | WierEvent | PlacedLoss

declare module '../../model/event' {
  interface DeclaredEvents {
    bgapi: BgapiEvent
  }
}
