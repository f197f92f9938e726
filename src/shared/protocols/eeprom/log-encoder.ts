import type { Access } from './access'
import { hexAddress, hexByte } from './chips'

export const LOG_FORMS = ['lines', 'spaces', 'decimal'] as const
export type LogForm = (typeof LOG_FORMS)[number]

export const BATCH_END = '\n\r\n'

/** An operation as the snooper prints it. */
export function logText({ op, address, value }: Omit<Access, 'time'>, form: LogForm = 'lines'): string {
  const text = `${op === 'read' ? 'R' : 'W'} ${address === null ? '???' : hexAddress(address)} ${hexByte(value)}`
  if (form === 'decimal') return [...`${text}\n`].map((char) => char.charCodeAt(0)).join('')
  return text + (form === 'lines' ? '\n' : ' ')
}
