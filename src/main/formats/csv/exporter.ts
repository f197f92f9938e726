import { existsSync } from 'node:fs'
import { csvRow } from '@shared/util/csv'
import { UserError } from '@shared/util/errors'
import type { Channel } from '../../recording/channel'
import type { Job } from '../../system/job'
import { type Write, writeStreamed } from '../../system/write-file'
import { annotationsOf } from '../annotation-list'
import type { Exporter, ExportRequest } from '../format'
import { markerPath, markerText, roundedSeconds } from './marker-file'

const BLOCK_SAMPLES = 4096
const PIECE_CHARACTERS = 64 * 1024
// Samples of different channels this close in time share a row.
const SAME_TIME_SECONDS = 5e-9

/** Steps through a channel's samples within the span. */
class SampleCursor {
  time = Infinity
  private index: number
  private readonly end: number
  private times: Float64Array = new Float64Array(0)
  private values: Float64Array = new Float64Array(0)
  private at = -1

  constructor(
    private readonly channel: Channel,
    { from, to }: ExportRequest,
  ) {
    ;[this.index, this.end] = channel.indexRange(from, to)
    this.take()
  }

  /** Gives the current sample as a cell, and moves on. */
  take(): string {
    const value = this.values[this.at]
    if (++this.at >= this.times.length) {
      const end = Math.min(this.end, this.index + BLOCK_SAMPLES)
      this.times = this.channel.times(this.index, end)
      this.values = this.channel.read(this.index, end)
      this.index = end
      this.at = 0
    }
    this.time = this.times[this.at] ?? Infinity
    return Number.isFinite(value) ? String(value) : ''
  }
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
  let text = csvRow(['time_s', ...channels.map((channel) => heading(channel, channels))])
  for (;;) {
    let time = Infinity
    for (const cursor of cursors) if (cursor.time < time) time = cursor.time
    if (time === Infinity) return write(text)
    if (!untimed) text += String(roundedSeconds(time - origin))
    for (const cursor of cursors) text += cursor.time - time < SAME_TIME_SECONDS ? `,${cursor.take()}` : ','
    text += '\n'
    if (text.length < PIECE_CHARACTERS) continue
    await write(text)
    text = ''
    await job.breathe((time - first) / (last - first))
  }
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
