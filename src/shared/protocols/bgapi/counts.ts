import { z } from 'zod'
import { stateKey } from '../decoder'
import type { FindingCode } from './findings'
import type { Kind } from './messages'

/** A command with its responses, or an event. */
const messageCount = z.object({
  name: z.string(),
  command: z.int(),
  response: z.int(),
  event: z.int(),
  failed: z.int(),
  unanswered: z.int(),
  latency: z.object({ count: z.int(), totalMs: z.number(), minMs: z.number(), maxMs: z.number() }).nullable(),
})
export type MessageCount = z.infer<typeof messageCount>

/** Where WiER packets went missing. */
export interface WierCounts {
  /** `sent` to the module's radio, or `received` from it. */
  readonly side: 'sent' | 'received'
  readonly suffix: string
  packets: number
  /** By the packets' counter. */
  missing: number
  /** By the module's response. */
  refused: number
}

/** A handle that notifications or indications came on. */
const notifiedHandle = z.object({
  /** A connection's number for a peer's, or null for the module's own. */
  owner: z.int().nullable(),
  handle: z.int(),
  count: z.int(),
  /** The length of the last. */
  bytes: z.int(),
})
export type NotifiedHandle = z.infer<typeof notifiedHandle>

/** What outlasts a change of settings. It is stored in recordings. */
export const carriedCounts = z.object({
  messages: z.array(messageCount).readonly(),
  findings: z.record(z.string(), z.int()),
  notified: z.array(notifiedHandle).readonly(),
})
export type CarriedCounts = z.infer<typeof carriedCounts>

export interface Counts {
  readonly messages: readonly MessageCount[]
  readonly findings: Partial<Record<FindingCode, number>>
  readonly wier: readonly WierCounts[]
  readonly notified: readonly NotifiedHandle[]
}

export const countsState = stateKey<Counts>('bgapi.counts')

export class MessageCounter {
  private readonly byName = new Map<string, MessageCount>()

  get all(): MessageCount[] {
    return [...this.byName.values()]
  }

  of(name: string): MessageCount {
    let count = this.byName.get(name)
    if (!count) {
      count = { name, command: 0, response: 0, event: 0, failed: 0, unanswered: 0, latency: null }
      this.byName.set(name, count)
    }
    return count
  }

  add(count: MessageCount, kind: Kind, failed: boolean, latencyMs: number | undefined): void {
    if (kind === 'command') count.command++
    else if (kind === 'response') count.response++
    else count.event++
    if (failed) count.failed++
    if (latencyMs === undefined) return
    const latency = (count.latency ??= { count: 0, totalMs: 0, minMs: latencyMs, maxMs: latencyMs })
    latency.count++
    latency.totalMs += latencyMs
    latency.minMs = Math.min(latency.minMs, latencyMs)
    latency.maxMs = Math.max(latency.maxMs, latencyMs)
  }
}
