import { TRIGGER_POSITION, type Viewport } from '@shared/api/plot'
import type { Channel } from '../../recording/channel'

type Trigger = NonNullable<Viewport['trigger']>

const MAX_SEARCHED_SAMPLES = 200_000
// Long enough to hold from one slow heartbeat to the next.
const AUTO_WAIT_SECONDS = 2

/** The last time in [from, to] at which the signal crosses the level. */
function lastCrossing(channel: Channel, { level, edge }: Trigger, from: number, to: number): number | null {
  const [earliest, end] = channel.indexRange(from, to)
  const first = Math.max(0, earliest - 1, end - MAX_SEARCHED_SAMPLES)
  const values = channel.read(first, end)
  const sign = edge === 'rising' ? 1 : -1
  for (let at = values.length - 1; at > 0; at--) {
    const before = sign * (values[at - 1] - level)
    const after = sign * (values[at] - level)
    if (before < 0 && after >= 0) return channel.timeAt(first + at - 1 + before / (before - after))
  }
  return null
}

/** The trigger to show: the newest whose whole span has arrived. Null to run free. */
export function findTrigger(channel: Channel, trigger: Trigger, span: number, position: number): number | null {
  const latest = Math.min(position, channel.lastTime) - (1 - TRIGGER_POSITION) * span
  const held = trigger.held !== null && trigger.held <= position ? trigger.held : null
  const found = lastCrossing(channel, trigger, Math.max(trigger.armedAt, held ?? -Infinity), latest) ?? held
  return trigger.auto && found !== null && latest - found > Math.max(span, AUTO_WAIT_SECONDS) ? null : found
}
