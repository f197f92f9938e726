import { z } from 'zod'
import { settingsValues } from '@shared/api/sources'
import { channelSetup } from '@shared/model/channel'
import type { StoredEvent } from '@shared/model/event'
import type { Chunk } from '@shared/protocols/decoder'

const time = z.number()
const sourceId = z.string().max(64)

/** Everything in a session other than bytes. These are stored as JSON, so changes must read old ones. */
const storedEntry = z.discriminatedUnion('kind', [
  /** A source joins, or its settings change. `link` holds options such as the baud rate. */
  z.object({
    kind: z.literal('source'),
    time,
    sourceId,
    device: z.string(),
    label: z.string(),
    simulated: z.boolean(),
    settings: settingsValues,
    link: settingsValues,
  }),
  z.object({ kind: z.literal('link'), time, sourceId, state: z.enum(['open', 'lost', 'closed']), message: z.string() }),
  z.object({ kind: z.literal('setup'), time, channelId: z.string(), setup: channelSetup }),
  z.object({ kind: z.literal('marker'), time, id: z.string(), label: z.string() }),
  z.object({ kind: z.literal('marker-removed'), time, id: z.string() }),
  z.object({ kind: z.literal('note'), time, text: z.string() }),
  /** Something that the workbench itself observed, such as an alarm. */
  z.object({
    kind: z.literal('event'),
    time,
    sourceId,
    type: z.string(),
    name: z.string(),
    summary: z.string(),
    severity: z.enum(['error', 'warning']).optional(),
    fields: settingsValues.optional(),
  }),
])

type EventEntry = { readonly kind: 'event'; readonly bytes?: undefined } & StoredEvent
export type ControlEntry = Exclude<z.infer<typeof storedEntry>, { kind: 'event' }> | EventEntry

/** An event in a recording is taken to have the fields that it was written with. */
export const controlEntry = storedEntry as z.ZodType<ControlEntry>

const EVENTS_TIMED_BY_SAMPLES: readonly string[] = ['leak-test', 'range']

/** Begins the id of a bookmark on a row that is timed by the arrival of its bytes. */
export const FRAME_BOOKMARK = 'frame1'

/** Its time is that of a sample. All other entries have the computer's, and most events are placed when decoded. */
export const isOnSampleAxis = (entry: ControlEntry): boolean =>
  (entry.kind === 'marker' && !entry.id.startsWith(FRAME_BOOKMARK)) ||
  (entry.kind === 'event' && EVENTS_TIMED_BY_SAMPLES.includes(entry.type))

/** Its row stands among the commands that led to it and follow it, which keep the computer's time. */
export const isAmongCommands = (entry: EventEntry): boolean => entry.type === 'check'

export type SourceEntry = Extract<ControlEntry, { kind: 'source' }>

export interface BytesEntry extends Chunk {
  readonly kind: 'bytes'
  readonly sourceId: string
}

/** A session is what its entries decode to, whether they come from a link or from a file. */
export type Entry = ControlEntry | BytesEntry
