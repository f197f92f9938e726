import { COUNTER_MASK } from './packet'

/** What a counter that does not simply follow the last one means. */
export type CounterStep =
  { readonly kind: 'loss' | 'restart'; readonly lost: number } | { readonly kind: 'repeat' | 'jump' }

// Seconds of packets can wait in buffers, so this many may be missing with no time gone by.
const SLACK_PACKETS = 1024
// With no write to go by, only a counter this close to 0 is taken for a restart.
const RESTART_PACKETS = 32

export interface CounterContext {
  /** The counter that would follow on, or -1 at the start of a stream. */
  readonly expected: number
  /** How many packets the time since the last one would hold. NaN in a log without times. */
  readonly elapsedPackets: number
  /** A write that starts streaming was sent, and its restart has not been seen. */
  readonly restartDue: boolean
}

/** Picks the explanation that needs the fewest lost packets. */
export function explainCounter(counter: number, { expected, elapsedPackets, restartDue }: CounterContext): CounterStep {
  const possible = (elapsedPackets || 0) + SLACK_PACKETS
  if (expected < 0) return { kind: 'restart', lost: restartDue && counter <= possible ? counter : 0 }
  const skipped = (counter - expected) & COUNTER_MASK
  if (restartDue && counter <= skipped && counter <= possible) return { kind: 'restart', lost: counter }
  if (skipped <= possible) return { kind: 'loss', lost: skipped }
  if (skipped === COUNTER_MASK) return { kind: 'repeat' }
  if (counter < RESTART_PACKETS) return { kind: 'restart', lost: counter }
  // Without times a long loss cannot be ruled out, as long as the counter went forwards.
  const forwards = skipped <= COUNTER_MASK / 2 || (counter > expected && skipped < COUNTER_MASK - SLACK_PACKETS)
  return Number.isNaN(elapsedPackets) && forwards ? { kind: 'loss', lost: skipped } : { kind: 'jump' }
}
