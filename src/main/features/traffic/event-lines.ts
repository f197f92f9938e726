import { type EmittedEvent, fieldsOf, summaryOf } from '@shared/model/packed-event'
import { toHex } from '@shared/util/bytes'

/** To the nanosecond, which hides the error of the subtraction. */
export const secondsFrom = (origin: number, time: number): number => Number((time - origin).toFixed(9))

export function eventJson(event: EmittedEvent, time: number, source: string): string {
  const { type, direction, bytes } = event
  return JSON.stringify({ type, time, source, direction, ...fieldsOf(event), bytes: bytes && toHex(bytes) })
}

export function eventText(event: EmittedEvent, time: number): string {
  const when = (Number.isNaN(time) ? '' : time.toFixed(6)).padStart(12)
  return `${when}  ${event.direction ?? '  '}  ${event.name}  ${summaryOf(event)}`
}
