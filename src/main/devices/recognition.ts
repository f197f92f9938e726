import type { SavedBoard } from '@shared/api/boards'
import type { DeviceMatch } from '@shared/api/detect'
import type { ChannelSpec } from '@shared/model/channel'
import type { TrafficEvent } from '@shared/model/event'
import { type Measure, PacketScanner } from '@shared/protocols/packet-scanner'

/** What a device's real decoder makes of some bytes. */
export interface Trial {
  /** Lost and invalid samples are left out. */
  readonly channels: readonly { readonly spec: ChannelSpec; readonly values: readonly number[] }[]
  readonly events: readonly TrafficEvent[]
  readonly rejectedBytes: number
}

/** Bytes of unknown origin. They may begin and end anywhere in a stream. */
export interface Heard {
  readonly bytes: Uint8Array
  readonly savedBoards: readonly SavedBoard[]
  /** Where a recording names the device that is asked: the settings that it had. */
  readonly recordedSettings?: DeviceMatch['settings']
  /** Runs the decoder of the device that is asked. */
  readonly decode: (settings?: DeviceMatch['settings']) => Trial
}

/** A device's case that the bytes are its own. What it leaves out of the match is the device's own. */
export interface Claim extends Partial<Omit<DeviceMatch, 'device'>> {
  /** `enough` is an answer if no more bytes come. A `hint` is never one, but is worth listening on for. */
  readonly strength: 'sure' | 'enough' | 'hint'
  /** How much of the bytes it accounts for, from 0 to 1. */
  readonly share: number
  /** What was seen, such as "40 frames". */
  readonly evidence: string
  /** What the bytes cannot tell, as a sentence. */
  readonly doubt?: string
  readonly baudRate?: number
  /** The names of those that read these bytes too, on less evidence. */
  readonly outranks?: readonly string[]
  /** It reads a format that is another device's, so it is never the answer. If `suggested`, it is offered. */
  readonly secondChoice?: 'suggested' | 'possible'
}

/** A stream in which less than this decodes is too damaged to tell, or is something else. */
export const MIN_SHARE = 0.7

/** The share of the bytes in frames. A torn frame at either end is no fault. */
export const framedShare = (framedBytes: number, frames: number, allBytes: number): number =>
  frames === 0 ? 0 : framedBytes / Math.max(framedBytes, allBytes - (2 * framedBytes) / frames)

export function scanPackets(bytes: Uint8Array, measure: Measure): { packets: Uint8Array[]; share: number } {
  const packets: Uint8Array[] = []
  const scanner = new PacketScanner(measure, { packet: (packet) => packets.push(packet) })
  scanner.push(bytes)
  scanner.flush()
  const framed = packets.reduce((total, { length }) => total + length, 0)
  return { packets, share: framedShare(framed, packets.length, bytes.length) }
}

export const shareOf = <Item>(items: readonly Item[], test: (item: Item, at: number) => boolean): number =>
  items.filter(test).length / Math.max(1, items.length)

/** The mean step from one value to the next. */
export const meanStep = (values: readonly number[]): number =>
  values.reduce((total, value, at) => total + Math.abs(value - (values[at - 1] ?? value)), 0) /
  Math.max(1, values.length - 1)
