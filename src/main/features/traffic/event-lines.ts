import { type EmittedEvent, fieldsOf, summaryOf } from '@shared/model/packed-event'
import { toHex } from '@shared/util/bytes'

/** To the nanosecond, which hides the error of the subtraction. */
export function secondsFrom(origin: number, time: number): number {
  const seconds = time - origin
  const nanoseconds = Math.round(seconds * 1e9)
  // The quick way gives the same, except near a tie and for long times.
  const isClear = Math.abs(seconds) < 1e6 && Math.abs(seconds * 1e9 - nanoseconds) < 0.25
  return isClear || Number.isNaN(seconds) ? nanoseconds / 1e9 : Number(seconds.toFixed(9))
}

export function eventJson(event: EmittedEvent, time: number, source: string): string {
  const { type, direction, bytes } = event
  return JSON.stringify({ type, time, source, direction, ...fieldsOf(event), bytes: bytes && toHex(bytes) })
}

export function eventText(event: EmittedEvent, time: number): string {
  const when = (Number.isNaN(time) ? '' : time.toFixed(6)).padStart(12)
  return `${when}  ${event.direction ?? '  '}  ${event.name}  ${summaryOf(event)}`
}
