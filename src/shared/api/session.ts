import { z } from 'zod'
import { channelSetup, type ChannelSummary } from '../model/channel'
import type { Marker } from '../model/event'
import type { Reading } from '../model/reading'
import type { JsonObject } from '../util/json'
import { command, topic } from './contract'
import type { OpenOptions } from './files'
import type { LinkRequest } from './sources'

export interface LinkStatus {
  readonly state: 'open' | 'lost' | 'closed'
  readonly message: string
  readonly request: LinkRequest
  readonly bytesPerSecond: number
  /** Null unless it can be changed. */
  readonly baudRate: number | null
  /** The one of `warnings` that says that nothing decodes, where another baud rate may help. */
  readonly undecodedWarning: string | null
  /** The simulator's controls, if the source is one. */
  readonly controls: JsonObject | null
  /** What the driver is doing, in the device's own shape. */
  readonly driver: unknown
  readonly warnings: readonly string[]
}

export interface SourceSummary {
  readonly id: string
  /** Null for samples that were read straight from a file. */
  readonly device: string | null
  readonly label: string
  readonly simulated: boolean
  readonly settings: JsonObject
  readonly bytesReceived: number
  readonly problems: number
  /** Its bytes give nothing, and its decoder knows of no plain cause. */
  readonly undecoded: boolean
  /** The decoder's state at the position shown, by the name of each `StateKey`. */
  readonly state: Readonly<Record<string, unknown>>
  /** Null in a file. */
  readonly link: LinkStatus | null
}

export interface FileSummary {
  readonly path: string
  readonly name: string
  readonly format: string
  readonly complete: boolean
  readonly options: OpenOptions
  /** What the importer found or guessed, in its own shape. */
  readonly details: unknown
  readonly firstSampleTime: number
  readonly playing: boolean
  readonly speed: number
  /** Markers, notes and formulas that closing the file would lose. */
  readonly unsavedEdits: number
}

/** The session that the window shows: the live bench, or an opened file. */
export interface SessionSummary {
  /** Changes whenever another session takes the place of this one. */
  readonly id: number
  readonly file: FileSummary | null
  readonly start: number
  readonly end: number
  /** The replay position; `end` when live. */
  readonly position: number
  readonly sources: readonly SourceSummary[]
  readonly channels: readonly ChannelSummary[]
  readonly events: number
  readonly markers: number
  /** How many of the markers are a file's labels on beats or breaths. */
  readonly beatLabels: number
  readonly note: string
  readonly warnings: readonly string[]
}

export interface RecordingStatus {
  readonly name: string
  readonly seconds: number
  readonly bytes: number
}

/** Acquisition, which goes on whichever session is shown. */
export interface BenchStatus {
  readonly connected: number
  readonly recording: RecordingStatus | null
  /** The name of the stopped recording that still takes changes to the note and the markers. */
  readonly stopped: string | null
  readonly freeBytes: number | null
}

export const LOW_DISK_BYTES = 500e6

export const session = topic<SessionSummary | null>('session', null)
export const benchStatus = topic<BenchStatus>('bench', {
  connected: 0,
  recording: null,
  stopped: null,
  freeBytes: null,
})
export const readings = topic<readonly Reading[]>('readings', [])

const nothing = z.object({})
export const startRecording = command('recording.start', nothing).returns<string>()
export const stopRecording = command('recording.stop', nothing).returns()
/** Disconnects everything and empties the live plot. */
export const clearBench = command('bench.clear', nothing).returns()

export const MIN_SPEED = 0.1
export const MAX_SPEED = 100
export const controlReplay = command(
  'replay.control',
  z.object({
    playing: z.boolean().optional(),
    position: z.number().optional(),
    speed: z.number().min(MIN_SPEED).max(MAX_SPEED).optional(),
  }),
).returns()

export const setChannelSetup = command(
  'channel.setup',
  z.object({ channelId: z.string(), setup: channelSetup }),
).returns()
export const setNote = command('session.note', z.object({ text: z.string().max(10_000) })).returns()

/** Leaves the note with the stopped recording, and begins an empty one for the next. */
export const startNewNote = command('session.newNote', nothing).returns()

/** Adds a marker at `time` or at the position shown; with `id`, changes that one. */
export const putMarker = command(
  'marker.put',
  z.object({ id: z.string().optional(), time: z.number().optional(), label: z.string().max(200).optional() }),
).returns<Marker>()
export const removeMarker = command('marker.remove', z.object({ id: z.string() })).returns()
/** In order of time. `only` keeps the beat labels, or the rest. */
export const listMarkers = command(
  'marker.list',
  z.object({ offset: z.int().min(0), count: z.int().min(0).max(1000), only: z.enum(['markers', 'beats']).optional() }),
).returns<Marker[]>()
