import { MAX_SPAN_SECONDS, MIN_SPAN_SECONDS } from '@shared/api/plot'
import { controlReplay } from '@shared/api/session'
import { clamp } from '@shared/util/clamp'
import { call } from '../host/workbench'
import { file, position, selectedChannel, session } from '../state/session'
import { countsSamples } from './axis'
import { onScreen, plot } from './plot-state'

const CURSOR_STEPS_PER_SPAN = 500

const rightEdge = (): number => plot.end ?? onScreen.sweepAt ?? onScreen.to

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

/** In a file, plays or pauses. Live, freezes the plot while acquisition goes on. */
export async function togglePlaying(): Promise<void> {
  if (countsSamples.value) return
  if (!file.value && plot.end === null) return lookAt(rightEdge())
  follow()
  if (file.value) await call(controlReplay, { playing: !file.value.playing })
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
  lookAt(time >= rightEdge() - plot.span && time <= rightEdge() ? rightEdge() : time + plot.span / 2)
}
