import { watch } from 'vue'
import { MAX_SPAN_SECONDS, MIN_SPAN_SECONDS } from '@shared/api/plot'
import { controlReplay } from '@shared/api/session'
import { clamp } from '@shared/util/clamp'
import { call } from '../host/workbench'
import { showError } from '../state/errors'
import { channels, file, position, selectedChannel, session, sessionId } from '../state/session'
import { countsSamples } from './axis'
import { onScreen, plot } from './plot-state'

const CURSOR_STEPS_PER_SPAN = 500

const rightEdge = (): number => plot.end ?? onScreen.sweepAt ?? onScreen.to

/** As `rightEdge`, but reactive, and so without regard to a sweep or a trigger. */
export const viewEnd = (): number => plot.end ?? Math.max(position.value, (session.value?.start ?? 0) + plot.span)

/** Whether the plot stands still and shows that moment. */
export const isInView = (time: number): boolean => plot.end !== null && time >= plot.end - plot.span && time <= plot.end

// In a paused file the replay position keeps to the right edge, so readouts and tables tell of what is in view.
watch(
  [() => plot.end, sessionId],
  ([end]) => {
    if (end !== null && file.value?.playing === false && channels.value.length > 0)
      call(controlReplay, { position: end }).catch(showError)
  },
  { flush: 'post' },
)

/** Stops following, with some of the data always left in view. */
export function lookAt(end: number): void {
  const { start = 0, end: last = 0 } = session.value ?? {}
  plot.end = clamp(end, start + plot.span * 0.1, Math.max(last + plot.span * 0.9, onScreen.to))
}

export function follow(): void {
  plot.end = null
  plot.trigger.armedAt = plot.trigger.mode === 'single' ? position.value : 0
}

export function setSpan(seconds: number): void {
  plot.span = clamp(seconds, MIN_SPAN_SECONDS, MAX_SPAN_SECONDS)
}

/** Keeps the time `around` where it is. A plot that is moving keeps following instead. */
export function zoom(factor: number, around?: number): void {
  const moving = plot.end === null && (file.value?.playing ?? true)
  const [end, span] = [rightEdge(), plot.span]
  const fixed = around ?? end - span / 2
  setSpan(span * factor)
  if (!moving) lookAt(fixed + ((end - fixed) * plot.span) / span)
}

export function pan(spans: number): void {
  lookAt(rightEdge() + spans * plot.span)
}

export function fitAll(): void {
  const { start = 0, end = 0 } = session.value ?? {}
  setSpan(end - start || 10)
  plot.end = start + plot.span
}

export async function seek(time: number): Promise<void> {
  follow()
  await call(controlReplay, { position: time })
}

/** Moves the right edge within the data. A playing file plays on from there; live, the end follows the newest. */
export async function goTo(time: number): Promise<void> {
  const { start = 0, end = 0 } = session.value ?? {}
  const edge = Math.max(start + plot.span, Math.min(time, end))
  if (!file.value && time >= end) follow()
  else if (file.value?.playing || (file.value && channels.value.length === 0)) await seek(Math.min(time, end))
  else plot.end = edge
}

/** Playing goes on from the right edge. With the end in view it starts at the left one, and once over, anew. */
function playFrom(): number | undefined {
  if (plot.end === null || channels.value.length === 0) return undefined
  return plot.end < (session.value?.end ?? 0) ? plot.end : plot.end - plot.span
}

/** In a file, plays or pauses. Live, freezes the plot while acquisition goes on. */
export async function togglePlaying(): Promise<void> {
  if (countsSamples.value) return
  if (!file.value && plot.end === null) return lookAt(rightEdge())
  const change = file.value?.playing ? { playing: false } : { playing: true, position: playFrom() }
  if (file.value) await call(controlReplay, change)
  follow()
}

export function placeCursor(cursor: 0 | 1, time: number): void {
  plot.cursors[cursor] = time
  plot.lastCursor = cursor
}

export function placeCursorAtPointer(cursor: 0 | 1): void {
  if (!file.value) lookAt(rightEdge())
  const left = rightEdge() - plot.span
  const filled = Math.min(rightEdge(), session.value?.end ?? 0) - left
  placeCursor(cursor, onScreen.pointerTime ?? left + (filled * (cursor + 1)) / 3)
}

export function stepCursor(direction: number): void {
  const time = plot.cursors[plot.lastCursor]
  const rate = countsSamples.value ? 1 : (selectedChannel.value?.sampleRate ?? Infinity)
  const step = Math.max(plot.span / CURSOR_STEPS_PER_SPAN, 1 / rate)
  if (time !== null) placeCursor(plot.lastCursor, time + direction * step)
}

export function clearCursors(): void {
  plot.cursors = [null, null]
}

/** Puts cursor A on a moment, and brings it into view. */
export function reveal(time: number): void {
  if (!Number.isFinite(time)) return
  placeCursor(0, time)
  const { start = 0, end = 0 } = session.value ?? {}
  const centred = Math.max(Math.min(start, time) + plot.span, Math.min(time + plot.span / 2, Math.max(end, time)))
  lookAt(time >= viewEnd() - plot.span && time <= viewEnd() ? viewEnd() : centred)
}
