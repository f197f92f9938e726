import { z } from 'zod'

/** Raise it when a recording changes so that an older release would misread it. */
export const FORMAT_VERSION = 2
/** Written unless the bytes have no arrival times, so that older releases open all that they can. */
export const TIMED_FORMAT_VERSION = 1

export const HEADER_METADATA = 'vitalbench'
export const SUMMARY_METADATA = 'vitalbench.summary'
export const CONTROL_TOPIC = '/control'
export const BYTES_ENCODING = 'application/octet-stream'

/** A record is an opcode and a 64-bit length, then its content. */
export const RECORD_PREFIX_BYTES = 9
export const MAX_BLOCK_BYTES = 16 * 1024 * 1024

/** Written when a recording ends, so that the library need not read it all. */
export const recordingSummary = z.object({
  duration: z.number(),
  devices: z.array(z.string()),
  note: z.string(),
  markers: z.array(z.string()),
})
export type RecordingSummary = z.infer<typeof recordingSummary>
