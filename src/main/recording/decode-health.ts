import type { JsonObject } from '@shared/util/json'

/** What a source has received and decoded so far. */
export interface DecodeCounts {
  readonly bytes: number
  /** Samples, and events that came from the device. */
  readonly results: number
  readonly problems: number
  /** The bytes that problems were about. */
  readonly rejectedBytes: number
}

export const NO_COUNTS: DecodeCounts = { bytes: 0, results: 0, problems: 0, rejectedBytes: 0 }

// More than the torn line or frame that a stream may start with.
const ENOUGH_BYTES = 48
// Noise sometimes decodes as a sample or a frame.
const REJECTED_SHARE = 0.75

/** Whether the bytes between two counts decoded to nothing, or only to chance matches. */
export function isUndecoded(from: DecodeCounts, to: DecodeCounts): boolean {
  const bytes = to.bytes - from.bytes
  if (to.results === 0) return bytes >= ENOUGH_BYTES || (bytes > 0 && to.problems > 0)
  const isBarren = to.results === from.results || to.rejectedBytes - from.rejectedBytes >= REJECTED_SHARE * bytes
  return bytes >= ENOUGH_BYTES && isBarren
}

/** By a link's recorded options. A plain capture has none, and may have come from a serial port. */
export const mayHaveBaudRate = (link: JsonObject): boolean => 'baudRate' in link || Object.keys(link).length === 0

/** Decoders know no links, and end some of their messages with this advice. */
export const withoutBaudAdvice = (message: string): string =>
  message.replace(/; check the baud rate| Check the baud rate[^.]*\./, '')

/** `baudRate` is null for a link that has none, or where it is not known. */
export function undecodedAdvice(deviceTitle: string, isSerial: boolean, baudRate: number | null): string {
  const baud = `The likely cause is a wrong baud rate${baudRate === null ? '' : ` (${baudRate})`}; else`
  return `nothing decodes as "${deviceTitle}". ${isSerial ? baud : 'Most likely'} it is another device, or its settings differ.`
}
