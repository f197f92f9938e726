import { existsSync } from 'node:fs'
import { csvRow } from '@shared/util/csv'
import { UserError } from '@shared/util/errors'
import type { Channel } from '../../recording/channel'
import type { Job } from '../../system/job'
import { type Write, writeStreamed } from '../../system/write-file'
import { annotationsOf } from '../annotation-list'
import type { Exporter, ExportRequest } from '../format'
import { markerPath, markerText, roundedSeconds } from './marker-file'
import { MAX_NUMBER_BYTES, writeNumber } from './number-bytes'

const BLOCK_SAMPLES = 4096
// No more than Node writes in one go.
const PIECE_BYTES = 512 * 1024
// Samples of different channels this close in time share a row.
const SAME_TIME_SECONDS = 5e-9

const [LINE_FEED, COMMA] = [10, 44]

/** Steps through a channel's samples within the span. */
class SampleCursor {
  times: Float64Array = new Float64Array(0)
  values: Float64Array = new Float64Array(0)
  at = 0
  private index: number
  private readonly end: number

  constructor(
    private readonly channel: Channel,
    { from, to }: ExportRequest,
  ) {
    ;[this.index, this.end] = channel.indexRange(from, to)
    this.load()
  }

  /** After the last sample comes one that is never due. */
  load(): void {
    const end = Math.min(this.end, this.index + BLOCK_SAMPLES)
    this.times = end > this.index ? this.channel.times(this.index, end) : Float64Array.of(Infinity)
    this.values = this.channel.read(this.index, end)
    this.index = end
    this.at = 0
  }
}

function earliest(cursors: readonly SampleCursor[]): number {
  let time = Infinity
  for (let column = 0; column < cursors.length; column++) {
    const { times, at } = cursors[column]
    if (times[at] < time) time = times[at]
  }
  return time
}

/** Writes rows until `bytes` may have no room for another, and gives their length. With no `origin`, rows have no time. */
function fillRows(bytes: Uint8Array, cursors: readonly SampleCursor[], origin: number | null): number {
  const room = bytes.length - (cursors.length + 1) * MAX_NUMBER_BYTES
  let length = 0
  for (let time = earliest(cursors); time !== Infinity && length < room; time = earliest(cursors)) {
    if (origin !== null) length = writeNumber(bytes, length, roundedSeconds(time - origin))
    for (let column = 0; column < cursors.length; column++) {
      const cursor = cursors[column]
      bytes[length++] = COMMA
      if (cursor.times[cursor.at] - time >= SAME_TIME_SECONDS) continue
      const value = cursor.values[cursor.at]
      if (Number.isFinite(value)) length = writeNumber(bytes, length, value)
      if (++cursor.at === cursor.times.length) cursor.load()
    }
    bytes[length++] = LINE_FEED
  }
  return length
}

function heading(channel: Channel, all: readonly Channel[]): string {
  const shared = all.some((other) => other !== channel && other.name === channel.name)
  return `${channel.name}${shared ? ` (${channel.sourceId})` : ''}${channel.unit && ` [${channel.unit}]`}`
}

async function writeSamples(request: ExportRequest, write: Write, job: Job): Promise<void> {
  const { channels, session } = request
  const { origin } = session
  const untimed = channels.some((channel) => channel.untimed)
  const [first, last] = [Math.max(origin, request.from), Math.min(session.end, request.to)]
  const cursors = channels.map((channel) => new SampleCursor(channel, request))
  // One piece is filled while the other is being written.
  const pieces = [new Uint8Array(PIECE_BYTES), new Uint8Array(PIECE_BYTES)]
  let writing = write(csvRow(['time_s', ...channels.map((channel) => heading(channel, channels))]))
  for (let number = 0; earliest(cursors) !== Infinity; number++) {
    const piece = pieces[number % 2]
    const length = fillRows(piece, cursors, untimed ? null : origin)
    await writing
    await job.breathe(Math.min(1, (earliest(cursors) - first) / (last - first)))
    writing = write(piece.subarray(0, length))
  }
  await writing
}

export default {
  extension: '.csv',
  title: 'CSV',
  async write(request, job) {
    if (request.channels.length === 0) throw new UserError('There are no samples to export.')
    const annotations = await annotationsOf(request)
    const beside = markerPath(request.path)
    // The markers of an earlier export must not stay beside a new table.
    const marked = annotations.length > 0 || existsSync(beside)
    if (marked) request.claim(beside)
    await writeStreamed(request.path, (write) => writeSamples(request, write, job))
    if (marked) await writeStreamed(beside, (write) => write(markerText(annotations, request.session.origin)))
    return marked ? [request.path, beside] : [request.path]
  },
} satisfies Exporter
